target_sources(setbve_subjects PRIVATE node_test.cc)
setbve_embed(setbve_subjects JavaScriptWorker worker.js)
