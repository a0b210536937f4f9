site_name: exactlp
site_dir: dist/site
strict: true
theme: {name: readthedocs, highlightjs: false}
validation: {omitted_files: warn, absolute_links: warn, unrecognized_links: warn, anchors: warn}
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            preload_modules: [certificates]
            heading_level: 3
            show_root_heading: true
            show_source: false
            show_bases: false
            members_order: source
            inherited_members: true
            filters: ["!^_"]
            docstring_options: {warn_unknown_params: true, warn_missing_types: false}
nav:
  - index.md
  - Recipes:
      - recipes/bound.md
      - recipes/metabolism.md
      - recipes/infeasible.md
      - recipes/separation.md
      - recipes/packing.md
      - recipes/rate-region.md
      - recipes/floats.md
  - Reference:
      - reference/commands.md
      - reference/library.md
      - reference/api.md
      - reference/solver.md
      - reference/proofs.md
      - reference/integers.md
      - reference/projection.md
      - reference/tools.md
      - reference/formats.md
      - reference/matrix-formats.md
      - reference/system-formats.md
      - reference/metabolic.md
      - reference/export.md
      - reference/lean.md
      - reference/certificates.md
      - reference/certificates-cases.md
      - reference/certificates-questions.md
  - Explanation:
      - explanation/paper.md
      - explanation/routes.md
      - explanation/architecture.md
      - explanation/performance.md
      - explanation/glossary.md
  - contributing.md
