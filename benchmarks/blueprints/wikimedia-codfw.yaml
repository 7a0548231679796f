name: wikimedia-codfw
dimensions: {row: 2}
roles:
  spine: {count: 2, match: "ssw*"}
  leaf: {per: [row], count: 8, skip: {row: 0, index: 7}, match: "lsw*"}
rules:
  - between: [spine, leaf]
    ports: {leaf: "et-0/0/{55-spine.index}", spine: "et-0/0/{8*row+leaf.index}"}
