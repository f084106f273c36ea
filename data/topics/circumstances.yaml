# README.md says what the codes were checked against.
about: Place and manner of death, and the decedent's marital status and education

dimensions:
  death_place:
    of: deaths
    title: Place of death
    column: [type of place of death, place of death type, place of death]
    categories:
      Hospital:
        - inpatient
        - hospital inpatient
        - outpatient
        - emergency room
        - emergency room/outpatient
        - ER/outpatient
        - outpatient/ER
        - dead on arrival
        - DOA
        - medical facility - inpatient
        - medical facility - outpatient or ER
        - medical facility - dead on arrival
        - medical facility - status unknown
      Home: [decedent's home, residence, decedent's residence]
      Hospice facility: [hospice]
      Nursing home: [long term care, long-term care, nursing home/long term care, nursing home/long term care facility]
      Other: []
    unknown: [place of death unknown]
    codes:
      # Earlier, 4 was a hospital, 5 a nursing home and 6 the home, under the same name.
      placdth:
        &place { from_year: 2003, Hospital: [1, 2, 3], Home: 4, Hospice facility: 5, Nursing home: 6, Other: 7, unknown: 9 }
      place_of_death_and_decedents_status: *place
      PlaceOfDeathAndDecedentsStatus: *place

  manner:
    of: deaths
    title: Manner of death
    column: [manner of death, death manner]
    categories:
      Natural: ["N", natural causes, natural death]
      Accident: [A, accidental]
      Suicide: [S]
      Homicide: [H]
      Undetermined: [C, could not be determined, could not determine]
      Pending: [P, pending investigation]
    codes:
      # 6 is "self-inflicted", which does not say whether it was meant.
      mandeath: { Natural: 7, Accident: 1, Suicide: 2, Homicide: 3, Undetermined: 5, Pending: 4, unknown: 6 }
      # A registry's own "Manner of death" may be numbered otherwise.
      manner of death:
        { only_in: nchs, Natural: 7, Accident: 1, Suicide: 2, Homicide: 3, Undetermined: 5, Pending: 4, unknown: [0, 6] }

  decedent_marital_status:
    of: deaths
    title: Marital status
    column: [marital status at time of death, marital status at death]
    categories:
      Married: ["married, but separated", married but separated, separated]
      Never married: [single, "never married, single"]
      Widowed: [widow, widower]
      Divorced: []
    unknown: [marital status unknown]
    codes:
      marital status: &letters { Married: M, Never married: S, Widowed: W, Divorced: D, unknown: U }
      marstat: *letters

  decedent_education:
    of: deaths
    title: Education
    column: [education, education level, educational attainment]
    categories:
      Less than high school:
        - 8th grade or less
        - 9th through 12th grade with no diploma
        - 9th - 12th grade; no diploma
        - 9th - 12th grade, no diploma
        - 9 - 12th grade, no diploma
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
        - master's degree (MA, MS, MEng, MEd, MSW, MBA)
        - master's degree (e.g., MA, MS, MEng, MEd, MSW, MBA)
        - doctorate
        - professional degree
        - doctorate or professional degree
        - doctorate (PhD, EdD) or professional degree (MD, DDS, DVM, LLB, JD)
        - doctorate (e.g., PhD, EdD) or professional degree (e.g., MD, DDS, DVM, LLB, JD)
    codes:
      educ2003: &education
        Less than high school: [1, 2]
        High school or GED: 3
        Some college: [4, 5]
        Bachelor's degree: 6
        Graduate degree: [7, 8]
        unknown: 9
      education_2003_revision: *education
      education_2003: *education

measures:
  percent-died-in-hospital:
    title: Deaths in a hospital
    heading: In a hospital
    definition: The share of deaths with a known place that were of inpatients or outpatients, in an emergency room, or on arrival.
    numerator: { of: deaths, where: { death_place: Hospital } }
    denominator: { of: deaths, known: [death_place] }
    per: 100
  percent-died-at-home:
    title: Deaths at home
    heading: At home
    definition: The share of deaths with a known place that were in the decedent's own home.
    numerator: { of: deaths, where: { death_place: Home } }
    denominator: { of: deaths, known: [death_place] }
    per: 100

tables:
  - id: deaths-by-place
    chapter: deaths
    title: Resident deaths
    measures: &distribution [deaths, percent-of-deaths]
    rows: death_place
    notes: Hospital includes outpatients, emergency rooms and those dead on arrival.
    chart: true
  - id: death-place-by-year
    chapter: deaths
    title: &title Resident deaths at home and in a hospital
    measures: &indicators [percent-died-at-home, percent-died-in-hospital]
    rows: year
    intervals: true
    chart: true
  - { id: death-place-by-area, chapter: deaths, title: *title, measures: *indicators, rows: area, intervals: true }
  - { id: death-place-by-age, chapter: deaths, title: *title, measures: *indicators, rows: age, intervals: true }
  - { id: death-place-by-race, chapter: deaths, title: *title, measures: *indicators, rows: race, intervals: true }
  - id: deaths-by-manner
    chapter: deaths
    title: Resident deaths
    measures: *distribution
    rows: manner
    notes: &certified The manner is the certifier's, so these counts can differ from those by underlying cause.
  - id: deaths-by-year-manner
    chapter: deaths
    title: Resident deaths
    measures: [deaths]
    rows: year
    columns: manner
    notes: *certified
  - id: deaths-by-marital-status
    chapter: deaths
    title: Resident deaths
    measures: *distribution
    rows: decedent_marital_status
    where: { age: 15+ }
    notes: Married includes those who were separated.
  - id: deaths-by-education
    chapter: deaths
    title: Resident deaths
    measures: *distribution
    rows: decedent_education
    where: { age: 25+ }
    notes: Some college includes associate degrees.
