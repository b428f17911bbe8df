site_name: simplex_sym
theme: readthedocs
strict: true
exclude_docs: |
  *.py
  __pycache__/
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            extensions: [mkdocs_examples.py]
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            merge_init_into_class: true
            members_order: source
            filters: ["!^_"]
nav:
  - index.md
  - tutorial.md
  - command.md
  - conventions.md
  - weights.md
  - cells.md
  - systems.md
  - models.md
  - proofs.md
  - certificates.md
  - functions.md
  - paper.md
  - subspaces.md
  - transverse.md
  - equilibria.md
  - locking.md
  - simulation.md
  - sweeps.md
  - latex.md
  - figures.md
  - code.md
  - formats.md
  - data.md
  - saving.md
  - limits.md
  - api.md
  - benchmarks.md
  - architecture.md
