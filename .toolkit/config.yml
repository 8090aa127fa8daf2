# yaml-language-server: $schema=../schemas/config.schema.json
exclude:
  - fixtures

documents: [README.md]

layers:
  - name: base
    paths: [src/base]
    reason: Everything imports the basics, so they import nothing.
  - name: git
    paths: [src/git]
    mayImport: [base]
    reason: Git access knows nothing of what is analysed.
  - name: languages
    paths: [src/languages]
    mayImport: [base]
    reason: Facts are cached by blob id, so they may depend on nothing but the blob.
  - name: plugins
    paths: [src/plugins]
    mayImport: [base]
    reason: What the world's tools mean does not depend on a repository.
  - name: project
    paths: [src/project, src/cache, src/config]
    mayImport: [base, git, languages]
    reason: A snapshot with its config and cache is the input of every analysis.
  - name: graph
    paths: [src/graph]
    mayImport: [base, git, languages, plugins, project]
    reason: The graph is a function of one snapshot, without history.
  - name: history
    paths: [src/history, src/change]
    mayImport: [base, git, languages, project, graph]
    reason: History and changes are inputs of the analyses, and use none of them.
  - name: analysis
    paths:
      [src/index, src/impact, src/check, src/query, src/notes, src/survey, src/audit, src/verify, src/setup, src/hooks]
    mayImport: [base, git, languages, plugins, project, graph, history]
    reason: Analyses give plain data and findings, and print nothing.
  - name: commands
    paths: [src/commands, src/library.ts]
    mayImport: [base, git, languages, project, graph, history, analysis]
    reason: The library must work without a terminal.
  - name: report
    paths: [src/report]
    mayImport: [base, analysis]
    allowTypes: true
    reason: A renderer is a pure function from a result to text.
  - name: shells
    paths: [src]
    mayImport: [base, git, commands, report]
    allowTypes: true
    reason: The command line and the Action hold no analysis.
