target_sources(setbve_subjects PRIVATE pytest.cc python.cc python_literal.cc python_test.cc)
setbve_embed(setbve_subjects PythonWorker worker.py PythonCalls setbve_calls.py
  PythonHints setbve_hints.py PythonDescribe setbve_describe.py PythonValues setbve_values.py
  PythonWatcher watcher.py PythonRewrite setbve_rewrite.py PythonProbes setbve_probes.py
  PythonGaps setbve_gaps.py PythonWords setbve_words.py PythonDeclared declares_numbers.py
  PythonDiscover discover.py PythonModules setbve_modules.py PythonKnownCalls setbve_known_calls.py
  PythonHandovers setbve_handovers.py PythonProgress setbve_progress.py PythonCopy setbve_copy.py
  PythonOutline outline.py PythonMarked marked.py PythonObjects setbve_objects.py
  PythonTrees setbve_trees.py)
