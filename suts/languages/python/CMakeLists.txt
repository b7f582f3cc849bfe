target_sources(setbve_subjects PRIVATE pytest.cc python.cc python_test.cc)
setbve_embed(setbve_subjects PythonWorker worker.py PythonCalls setbve_calls.py
  PythonWatcher watcher.py PythonRewrite setbve_rewrite.py PythonProbes setbve_probes.py
  PythonGaps setbve_gaps.py PythonDeclared declares_numbers.py)
