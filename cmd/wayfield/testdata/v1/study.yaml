version: 1
scenario: scenario.yaml
strategies: [static, sfpe]
runs: 2
vary:
  sources.late.count: {from: 1, to: 2, steps: 2, whole: true}
