jurisdiction: Testland
chapters: [births]
profiles: false
datasets:
  terminations: { title: Induced terminations }
dimensions:
  shift: { of: births, column: SHIFT_CD, categories: { Day: [1, 2], Night: [3] } }
  city: { of: births, within: area }
measures:
  percent-night:
    numerator: { of: births, where: { shift: Night, age: 25+ } }
    denominator: { of: births, known: [shift] }
  mean-mother-age: { of: births, mean: age }
tables:
  - { id: by-shift, measures: [births, percent-of-births], rows: area, columns: shift }
