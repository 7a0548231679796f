name: netbox-demo
roles:
  core: {count: 2, match: "*-core*"}
  dist: {count: 3, match: "*-dist*"}
rules:
  - between: [core, dist]
    links: 2
    ports: {core: "xe-0/0/{2*dist.index+link}", dist: "xe-0/0/{2*core.index+link}"}
