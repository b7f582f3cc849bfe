target_sources(setbve_subjects PRIVATE node.cc node_test.cc)
setbve_embed(setbve_subjects JavaScriptWorker worker.js JavaScriptCalls calls.js)
