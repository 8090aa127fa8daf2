# With no rules of its own, the job joins the pipelines that the project has, and starts no other.
freshness-toolkit:
  stage: __STAGE__
  image: node:24
  needs: []
  inherit:
    default: [tags]
  script:
    - sh .toolkit/run ci
  artifacts:
    when: always
    paths:
      - toolkit-index.patch
    reports:
      codequality: gl-code-quality-report.json
