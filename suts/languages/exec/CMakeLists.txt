target_sources(setbve_subjects PRIVATE program.cc program_test.cc replies.cc shell.cc)
