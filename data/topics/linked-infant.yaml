# For death records that are linked to the birth certificate. README.md says what the names were checked against.
about: Infant mortality by birth weight, gestation and mother's age

dimensions:
  birth_weight: { of: deaths, column: [BRTHWGT, DBWT, DBIRWT] }
  # The obstetric estimate comes first, as it does for births.
  gestation: { of: deaths, column: [OEGest_Comb, COMBGEST, DGESTAT, gest] }
  maternal_age:
    of: [births, deaths]
    among: infants
    title: Mother's age
    unit: years
    column: [mother_age, age of mother, MAGER, DMAGE]
    bands: [under 20, 20 to 24, 25 to 29, 30 to 34, 35 to 39, 40+]
    unknown: [99]

tables:
  - id: infant-deaths-by-birth-weight
    chapter: infant
    title: &title Resident infant deaths and mortality rates
    measures: &mortality [infant-deaths, births, infant-mortality-rate]
    rows: birth_weight
    intervals: true
  - { id: infant-deaths-by-gestation, chapter: infant, title: *title, measures: *mortality, rows: gestation, intervals: true }
  - id: infant-deaths-by-mother-age
    chapter: infant
    title: *title
    measures: [infant-deaths, infant-mortality-rate]
    rows: maternal_age
    intervals: true
  - id: infant-deaths-pooled-by-birth-weight
    chapter: infant
    title: *title
    measures: [infant-mortality-rate, infant-deaths]
    rows: birth_weight
    categories: &weights { birth_weight: [under 1500, 1500 to 2499, 2500+] }
    period: pooled
    intervals: true
    chart: true
  - id: infant-deaths-by-year-birth-weight
    chapter: infant
    title: *title
    measures: &rate [infant-deaths, infant-mortality-rate]
    rows: year
    columns: birth_weight
    categories: *weights
    totals: false
  - id: infant-deaths-pooled-by-race-birth-weight
    chapter: infant
    title: *title
    measures: *rate
    rows: race
    columns: birth_weight
    categories: *weights
    period: pooled
    totals: false
