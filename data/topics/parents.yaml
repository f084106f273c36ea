# README.md says what the codes were checked against.
about: The mother's education, smoking and earlier births, and the parents' ages

dimensions:
  mother_education:
    of: births
    title: Mother's education
    column: [mother's education, education of mother, mother's education level, mother's educational attainment, education]
    categories:
      Less than high school:
        - 8th grade or less
        - 9th through 12th grade with no diploma
        - 9th - 12th grade, no diploma
        - some high school
      High school or GED: [high school, high school graduate, GED, high school graduate or GED completed]
      Some college:
        - some college credit, but not a degree
        - some college credit but no degree
        - some college credit, but no degree
        - associate degree
        - associate's degree
        - associate degree (AA, AS)
        - associate degree (e.g., AA, AS)
      Bachelor's degree:
        - bachelor's
        - bachelor's degree (BA, AB, BS)
        - bachelor's degree (e.g., BA, AB, BS)
      Graduate degree:
        - master's
        - master's degree
        - master's degree (MA, MS)
        - master's degree (MA, MS, MEng, MEd, MSW, MBA)
        - master's degree (e.g., MA, MS, MEng, MEd, MSW, MBA)
        - doctorate
        - professional degree
        - doctorate or professional degree
        - doctorate (PhD, EdD) or professional degree (MD, DDS, DVM, LLB, JD)
        - doctorate (e.g., PhD, EdD) or professional degree (e.g., MD, DDS, DVM, LLB, JD)
    unknown: [excluded, unknown/not on certificate]
    codes:
      MEDUC:
        Less than high school: [1, 2]
        High school or GED: 3
        Some college: [4, 5]
        Bachelor's degree: 6
        Graduate degree: [7, 8]
        unknown: 9

  smoking:
    of: births
    title: Smoking status during pregnancy
    column:
      - smoking during pregnancy
      - smoked during pregnancy
      - mother smoked during pregnancy
      - tobacco use during pregnancy
      - CIG_REC
      - tobacco use
      - mother smoked
      - maternal smoking
    categories:
      Smoked: ["yes", "y", "true", smoker]
      Did not smoke: ["no", "n", "false", nonsmoker, non-smoker]
    unknown: [U, excluded]

  # The same in delivery.yaml and parents.yaml.
  birth_order:
    of: births
    title: Live-birth order
    # A bare "birth order" is second best, as it can be the order within a multiple birth.
    column: [live birth order, LBO_REC]
    bands: [1, 2, 3, 4, 5, 6+]
    unknown: [99]
    codes:
      live birth order:
        1: 1st child born alive to mother
        2: 2nd child born alive to mother
        3: 3rd child born alive to mother
        4: 4th child born alive to mother
        5: 5th child born alive to mother
        6: 6th child born alive to mother
        7: 7th child born alive to mother
        6+: 6th child and over born alive to mother
        8+: 8 or more live births
      LBO_REC: &order { 8+: 8, unknown: 9 }
      LIVORD9: *order

  father_age:
    of: births
    title: Father's age
    unit: years
    column: [father's age, age of father, paternal age, FAGECOMB, UFAGECOMB, DFAGE]
    bands: [under 20, 20 to 24, 25 to 29, 30 to 34, 35 to 39, 40 to 44, 45 to 49, 50 to 54, 55+]
    unknown: [0, 99, 999]
    codes:
      FAGEREC11:
        under 20: [1, 2]
        20 to 24: 3
        25 to 29: 4
        30 to 34: 5
        35 to 39: 6
        40 to 44: 7
        45 to 49: 8
        50 to 54: 9
        55+: 10
        unknown: 11

  # A population of women by marital status gives the birth rates of married and unmarried women.
  marital_status: { of: population }

measures:
  percent-smoked:
    title: Births to mothers who smoked during pregnancy
    heading: Smoked
    definition: The share of live births whose mother smoked at any time in the pregnancy, among those for which this is known.
    numerator: { of: births, where: { smoking: Smoked } }
    denominator: { of: births, known: [smoking] }
    per: 100
  percent-less-than-high-school:
    title: Births to mothers who had not finished high school
    heading: Less than high school
    definition: The share of live births whose mother had no high school diploma or GED, among those of known education.
    numerator: { of: births, where: { mother_education: Less than high school } }
    denominator: { of: births, known: [mother_education] }
    per: 100
  mean-mother-age:
    title: Mean age of mother
    of: births
    mean: age
    unit: years

tables:
  - id: births-by-mother-education
    chapter: births
    title: Resident live births
    measures: &distribution [births, percent-of-births]
    rows: mother_education
    notes: Some college includes associate degrees.
    chart: true
  - { id: births-by-smoking, chapter: births, title: Resident live births, measures: *distribution, rows: smoking }
  - id: births-by-birth-order
    chapter: births
    title: Resident live births
    measures: [births, percent-of-births, mean-mother-age]
    rows: birth_order
    notes: Live-birth order counts this birth and the mother's earlier live births.
  - { id: births-by-father-age, chapter: births, title: Resident live births, measures: *distribution, rows: father_age }
  - id: mothers-by-year
    chapter: births
    title: &title Characteristics of mothers
    measures: &indicators [mean-mother-age, percent-less-than-high-school, percent-smoked]
    rows: year
    intervals: true
    chart: true
  - { id: mothers-by-area, chapter: births, title: *title, measures: *indicators, rows: area, intervals: true }
  - { id: mothers-by-race, chapter: births, title: *title, measures: *indicators, rows: race, intervals: true }
  - id: smoking-by-age
    chapter: births
    title: Births to mothers who smoked during pregnancy
    measures: [percent-smoked]
    rows: age
    intervals: true
  - id: fertility-by-year-marital-status
    chapter: births
    title: Fertility rates
    measures: [fertility-rate]
    rows: year
    columns: marital_status
    totals: false
  - id: birth-rates-by-age-marital-status
    chapter: births
    title: Birth rates
    measures: [age-specific-birth-rate]
    rows: age
    columns: marital_status
    totals: false
