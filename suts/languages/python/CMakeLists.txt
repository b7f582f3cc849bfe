target_sources(setbve_subjects PRIVATE pytest.cc python.cc)
setbve_embed(setbve_subjects PythonWorker worker.py PythonRender render.py)
