site_name: A3 for Nornir and NetBox
strict: true
validation: {omitted_files: warn, absolute_links: warn, unrecognized_links: warn, anchors: warn}
hooks: [scripts/mkdocs_hooks.py]
theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer, navigation.sections]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: teal
      toggle: {icon: material/weather-night, name: Dark theme}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: teal
      toggle: {icon: material/weather-sunny, name: Light theme}
markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true}
nav:
  - Start here: index.md
  - Tutorials:
      - From a cable file: tutorials/cable-file.md
      - With Nornir alone: tutorials/nornir.md
      - With NetBox: tutorials/netbox.md
  - The design:
      - No blueprint: learning.md
      - Blueprints: blueprints.md
      - Plans and building: plans.md
  - The fabric:
      - Reading the switches: collecting.md
      - Platforms: platforms.md
      - Files: files.md
  - The results:
      - Tickets: tickets.md
      - Logical IDs and addresses: addressing.md
  - NetBox:
      - With no plugin: sites.md
      - Installing and upgrading: install.md
      - The plugin: netbox.md
      - Scheduling: scheduling.md
  - Reference:
      - Troubleshooting: troubleshooting.md
      - Commands: commands.md
      - Codes: codes.md
      - Python API: python.md
      - Glossary: glossary.md
  - Inside A3:
      - Method: method.md
      - Benchmarks: benchmarks.md
      - The lab: lab.md
      - Architecture: architecture.md
