about: Births and deaths by month

dimensions:
  month: { of: [births, deaths], title: Month }

tables:
  - id: births-by-month
    chapter: births
    title: Resident live births
    measures: [births, percent-of-births]
    rows: month
    notes: &lengths Figures are not adjusted for the length of the month.
    chart: true
  - { id: births-by-year-month, chapter: births, title: Resident live births, measures: [births], rows: year, columns: month }
  - id: deaths-by-month
    chapter: deaths
    title: Resident deaths
    measures: [deaths, percent-of-deaths]
    rows: month
    notes: *lengths
    chart: true
  - { id: deaths-by-year-month, chapter: deaths, title: Resident deaths, measures: [deaths], rows: year, columns: month }
