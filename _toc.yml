format: jb-book
root: book/welcome
parts:
  - caption: Foundations
    chapters:
      - file: chapters/01-lexis/index
        sections:
          - glob: chapters/01-lexis/[0-9]*
          - file: exercises/ch01/ch01
  - caption: Reference
    chapters:
      - file: book/progress
      - file: book/notation
      - file: book/glossary
      - file: book/rossa
      - file: book/errata
      - file: book/data
      - file: book/bibliography
      - file: book/api/index
        sections:
          - glob: book/api/[0-9]*
