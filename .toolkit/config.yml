# yaml-language-server: $schema=../schemas/config.schema.json
exclude:
  - fixtures

documents: [README.md, docs/architecture.md]

# docs/architecture.md draws these. Layers that stand side by side there have the same `mayImport`.
layers:
  - name: base
    paths: [src/base]
    reason: Everything imports the basics, so they import nothing.

  - name: git
    paths: [src/git]
    mayImport: [base]
    reason: Git access knows nothing of what is analysed.
  - name: plugins
    paths: [src/plugins]
    mayImport: [base]
    reason: What the world's tools mean does not depend on a repository. A plugin is given what it needs.

  - name: project
    paths: [src/project]
    mayImport: [base, git, plugins]
    reason: A snapshot with its config and cache is the input of every analysis.

  - name: code
    paths: [src/code]
    mayImport: &upToProject [base, git, plugins, project]
    reason: What the code says is a function of one snapshot, without history.
  - name: history
    paths: [src/history]
    mayImport: *upToProject
    reason: The log is read without parsing any code.

  - name: map
    paths: [src/map]
    mayImport: &upToCode [base, git, plugins, project, code, history]
    reason: What an application offers does not depend on a change.
  - name: change
    paths: [src/change]
    mayImport: *upToCode
    reason: Comparing two snapshots is an input of the features, and uses none of them.
  - name: recording
    paths: [src/recording]
    mayImport: *upToCode
    reason: A recording is made of one snapshot, and is an input of the features.

  - name: impact
    paths: [src/impact]
    mayImport: &upToChange [base, git, plugins, project, code, history, map, change, recording]
    reason: &sideBySide Features stand side by side. Move what two of them need into a layer that both may import.
  - { name: loading, paths: [src/loading], mayImport: *upToChange, reason: *sideBySide }
  - { name: index, paths: [src/index], mayImport: *upToChange, reason: *sideBySide }
  - { name: query, paths: [src/query], mayImport: *upToChange, reason: *sideBySide }
  - { name: notes, paths: [src/notes], mayImport: *upToChange, reason: *sideBySide }
  - { name: verify, paths: [src/verify], mayImport: *upToChange, reason: *sideBySide }

  - name: rules
    paths: [src/rules]
    mayImport:
      [
        base,
        git,
        plugins,
        project,
        code,
        history,
        map,
        change,
        recording,
        impact,
        loading,
        index,
        query,
        notes,
        verify,
      ]
    reason: A rule turns plain data into findings, and does not know who asks.

  - name: audit
    paths: [src/audit]
    mayImport:
      &upToRules [
        base,
        git,
        plugins,
        project,
        code,
        history,
        map,
        change,
        recording,
        impact,
        loading,
        index,
        query,
        notes,
        verify,
        rules,
      ]
    reason: *sideBySide
  - { name: setup, paths: [src/setup], mayImport: *upToRules, reason: *sideBySide }
  - { name: hooks, paths: [src/hooks], mayImport: *upToRules, reason: *sideBySide }

  - name: commands
    paths: [src/commands, src/library.ts]
    mayImport:
      [
        base,
        git,
        plugins,
        project,
        code,
        history,
        map,
        change,
        recording,
        impact,
        loading,
        index,
        query,
        notes,
        verify,
        rules,
        audit,
        setup,
        hooks,
      ]
    reason: The library must work without a terminal.

  - name: report
    paths: [src/report]
    mayImport: [base, plugins, query, rules]
    allowTypes: true
    reason: A renderer is a pure function from a result to text.

  - name: serve
    paths: [src/serve]
    mayImport: &thinShell [base, git, rules, commands, report]
    allowTypes: true
    reason: &noAnalysis A shell reads its input, calls a command and shows the result. It holds no analysis.
  - { name: ci, paths: [src/ci], mayImport: *thinShell, allowTypes: true, reason: *noAnalysis }
  - { name: cli, paths: [src/cli], mayImport: *thinShell, allowTypes: true, reason: *noAnalysis }

  - name: entry
    paths: [src]
    mayImport: [cli, serve, ci]
    reason: The entry only joins the shells. A new folder needs a layer of its own.
