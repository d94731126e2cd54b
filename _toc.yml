format: jb-book
root: book/index
parts:
  - caption: Verdicts
    chapters:
      - file: book/ledger
      - file: book/coq
  - caption: The paper
    chapters:
      - file: book/introduction
      - file: book/model
      - file: book/properties
      - file: book/dp
      - file: book/shift
      - file: book/lemma
      - file: book/theorem
      - file: notebooks/tight_families
  - caption: Testing the edges
    chapters:
      - file: book/corrections
      - file: book/second_opinion
      - file: book/hypotheses
      - file: book/special_cases
      - file: notebooks/worst_case_search
      - file: notebooks/typical_gap
  - caption: Beyond the paper
    chapters:
      - file: book/pieces
      - file: book/one_tariff
      - file: book/zero_inventory
      - file: book/stationary
      - file: book/warehouse
  - caption: Solving exactly
    chapters:
      - file: book/exact
      - file: book/dominance
      - file: book/pruning
      - file: book/opening_stock
      - file: book/stock_dp
  - caption: Planning
    chapters:
      - file: book/planning
      - file: book/restaurant
      - file: book/trial
  - caption: Reference
    chapters:
      - file: book/reference/running
      - file: book/reference/notation
      - file: book/reference/api
      - file: book/reference/cli
      - file: book/reference/demand
      - file: book/reference/files
      - file: book/reference/methods
      - file: book/reference/solver
      - file: book/reference/ordering
      - file: book/reference/benchmarks
      - file: book/reference/limits
      - file: book/reference/contributing
      - file: book/reference/sources
