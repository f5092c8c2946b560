# The manual, and the index of built reports. `nox -s manual` puts it in build/.
site_name: peatdocs
site_dir: .nox/manual
use_directory_urls: false
exclude_docs: |
  /hooks.py
  /theme/
  /__pycache__/
hooks: [docs/hooks.py]
plugins: []

theme:
  name: material
  custom_dir: docs/theme
  font: false
  features: [navigation.sections, toc.follow, content.code.copy]
extra_css: [assets/manual.css]
extra:
  subtitle: Reports and manual

markdown_extensions:
  - admonition
  - pymdownx.superfences
  - pymdownx.snippets: {base_path: [!relative $docs_dir], check_paths: true}
  - toc: {permalink: true, toc_depth: 2-3}

validation:
  omitted_files: warn
  anchors: warn

nav:
  - Reports: index.md
  - first-report.md
  - Walk-through: walk-through.md
  - works.md
  - glossary.md
  - Inputs:
      - inputs/index.md
      - inputs/settings.md
      - inputs/tables.md
      - inputs/field-files.md
      - inputs/ags.md
      - inputs/layers.md
      - inputs/limits.md
      - findings.md
      - audit.md
  - Methods:
      - methods/infinite-slope.md
      - methods/eurocode-7.md
      - methods/risk-register.md
      - methods/desk-study.md
      - methods/laboratory.md
      - methods/peat-depth.md
      - methods/depth-error.md
      - methods/reliability.md
      - methods/terrain.md
      - methods/whole-site.md
      - methods/zoning.md
      - methods/runout.md
      - methods/realignments.md
      - methods/excavations.md
      - methods/floating-roads.md
      - methods/spoil.md
      - methods/peat-management.md
      - methods/sections.md
      - methods/section-methods.md
      - methods/generated-sections.md
      - verification.md
      - methods/hazard-worksheet.md
      - methods/mechanisms.md
      - methods/rainfall.md
      - methods/construction-control.md
  - The report:
      - customising.md
      - schemes.md
      - plans-and-maps.md
      - website.md
      - checking.md
      - revisions.md
      - comparing.md
      - submission.md
      - publishing.md
  - The program:
      - commands.md
      - python.md
      - upgrading.md
      - architecture.md
      - performance.md
