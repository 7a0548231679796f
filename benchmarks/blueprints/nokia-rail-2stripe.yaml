name: nokia-rail-2stripe
dimensions: {stripe: 2, rail: 8}
roles:
  spine: {count: 2, match: "spine*"}
  leaf: {per: [stripe, rail], match: "stripe*"}
  fspine: {count: 2, match: "frontend-spine*"}
  fleaf: {count: 2, match: "frontend-leaf*"}
  gpu: {per: [stripe], count: 2, passive: true, complete: true, match: "s[0-9]*"}
  weka: {count: 8, passive: true, complete: true, match: "weka*"}
rules:
  - {between: [spine, leaf], ports: {leaf: "e1-{spine.index+1}", spine: "e1-{8*stripe+rail+1}"}}
  - {between: [leaf, gpu], same: [stripe], ports: {leaf: "e1-{gpu.index+3}", gpu: "eth{rail+1}"}}
  - {between: [fspine, fleaf], ports: {fleaf: "e1-{fspine.index+1}", fspine: "e1-{fleaf.index+1}"}}
  - {between: [fleaf, gpu], ports: {fleaf: "e1-{2*stripe+gpu.index+3}", gpu: "eth{fleaf.index+9}"}}
  - {between: [fleaf, weka], ports: {fleaf: "e1-{weka.index+7}", weka: "eth{fleaf.index+1}"}}
