target_sources(setbve_subjects PRIVATE program.cc replies.cc)
