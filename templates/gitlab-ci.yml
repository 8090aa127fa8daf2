# A job without rules joins the pipelines of branches, or those that `workflow:rules` allows.
# It needs rules only where other jobs' own rules start merge request pipelines.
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
