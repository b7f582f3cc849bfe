target_sources(setbve_subjects PRIVATE forms.cc node.cc node_test.cc)
find_file(SETBVE_ACORN acorn.js PATHS /usr/share/nodejs/acorn/dist REQUIRED DOC "Acorn version 8")
setbve_embed(setbve_subjects JavaScriptWorker worker.js JavaScriptCalls calls.js
  JavaScriptWatcher watcher.js JavaScriptSources sources.js JavaScriptRewrite rewrite.js
  JavaScriptProbes probes.js JavaScriptValues values.js JavaScriptParameters parameters.js
  JavaScriptWords words.js JavaScriptPrepare prepare.js JavaScriptTypeScript typescript.js
  JavaScriptDeclarations declarations.js JavaScriptTypes types.js JavaScriptDiscover discover.js
  JavaScriptProject project.js JavaScriptOutline outline.js JavaScriptKnownCalls known_calls.js
  JavaScriptParts parts.js JavaScriptSegments segments.js JavaScriptMarked marked.js
  JavaScriptProgress progress.js JavaScriptParser parser.js JavaScriptCopy copy.js
  JavaScriptObjects objects.js JavaScriptTrees trees.js Acorn ${SETBVE_ACORN})
