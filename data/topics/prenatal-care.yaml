# README.md says what the codes were checked against.
about: When prenatal care began

dimensions:
  prenatal_care:
    of: births
    title: Start of prenatal care
    column: [trimester prenatal care began, month prenatal care began]
    categories:
      First trimester: [1st trimester, 1st to 3rd month, 1st month, 2nd month, 3rd month]
      Second trimester: [2nd trimester, 4th to 6th month, 4th month, 5th month, 6th month]
      Third trimester: [3rd trimester, 7th to final month, 7th month, 8th month, 9th month, 10th month]
      No care: [no prenatal care, none]
    unknown: [excluded, not given, unknown/not on certificate]
    codes:
      trimester prenatal care began: &trimester
        First trimester: [1, 1st, first]
        Second trimester: [2, 2nd, second]
        Third trimester: [3, 3rd, third]
        No care: 0
      trimester care began: *trimester
      trimester of first prenatal visit: *trimester
      prenatal care trimester: *trimester
      # The month of the pregnancy. "Month of first prenatal visit" is left out, as it is often the calendar's.
      month prenatal care began: &month
        First trimester: 1 to 3
        Second trimester: 4 to 6
        Third trimester: 7 to 10
        No care: 0
        unknown: 99
      month of pregnancy prenatal care began: *month
      month care began: *month
      PRECARE: *month
      PRECARE5: &recode { First trimester: 1, Second trimester: 2, Third trimester: 3, No care: 4, unknown: 5 }
      PRECARE_REC: *recode

measures:
  percent-first-trimester-care:
    title: Births with prenatal care in the first trimester
    heading: First-trimester care
    definition: The share of live births whose prenatal care began in months 1 to 3, among those with a known start or no care.
    numerator: { of: births, where: { prenatal_care: First trimester } }
    denominator: { of: births, known: [prenatal_care] }
    per: 100
  percent-late-or-no-care:
    title: Births with late or no prenatal care
    heading: Late or no care
    definition: The share of live births whose prenatal care began in month 7 or later, or never, among those with a known start or no care.
    note: Late care began in the third trimester.
    numerator: { of: births, where: { prenatal_care: [Third trimester, No care] } }
    denominator: { of: births, known: [prenatal_care] }
    per: 100

tables:
  - id: births-by-prenatal-care
    chapter: births
    title: Resident live births
    measures: [births, percent-of-births]
    rows: prenatal_care
  - id: prenatal-care-by-year
    chapter: births
    title: Prenatal care
    measures: &indicators [percent-first-trimester-care, percent-late-or-no-care]
    rows: year
    intervals: true
    chart: true
  - { id: prenatal-care-by-area, chapter: births, title: Prenatal care, measures: *indicators, rows: area, intervals: true }
  - { id: prenatal-care-by-age, chapter: births, title: Prenatal care, measures: *indicators, rows: age, intervals: true }
  - { id: prenatal-care-by-race, chapter: births, title: Prenatal care, measures: *indicators, rows: race, intervals: true }
  - id: prenatal-care-by-ethnicity
    chapter: births
    title: Prenatal care
    measures: *indicators
    rows: ethnicity
    intervals: true
