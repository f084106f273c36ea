# One death can involve several.
about: Overdose deaths by the drugs involved

causes:
  overdose-any-opioid:
    title: Overdose involving any opioid
    icd10: &overdose "X40-X44, X60-X64, X85, Y10-Y14"
    mentions: "T40.0-T40.4, T40.6"
  overdose-heroin: { title: Overdose involving heroin, icd10: *overdose, mentions: T40.1 }
  overdose-natural-opioids: { title: Overdose involving natural and semisynthetic opioids, icd10: *overdose, mentions: T40.2 }
  overdose-methadone: { title: Overdose involving methadone, icd10: *overdose, mentions: T40.3 }
  overdose-synthetic-opioids: { title: Overdose involving other synthetic opioids, icd10: *overdose, mentions: T40.4 }
  overdose-cocaine: { title: Overdose involving cocaine, icd10: *overdose, mentions: T40.5 }
  overdose-psychostimulants: { title: Overdose involving psychostimulants, icd10: *overdose, mentions: T43.6 }

tables:
  - id: overdoses-by-drug
    chapter: deaths
    title: Resident overdose deaths and death rates
    measures: &rates [deaths, cause-specific-death-rate, age-adjusted-death-rate]
    rows: cause
    categories: &drugs
      cause:
        - drug-overdose
        - overdose-any-opioid
        - overdose-heroin
        - overdose-natural-opioids
        - overdose-methadone
        - overdose-synthetic-opioids
        - overdose-cocaine
        - overdose-psychostimulants
    intervals: [age-adjusted-death-rate]
    totals: false
    notes: &examples >-
      Natural and semisynthetic opioids include morphine and oxycodone. Other synthetic opioids are those besides methadone, such
      as fentanyl and tramadol. Psychostimulants include methamphetamine.
    chart: true
  - id: overdoses-by-drug-year
    chapter: deaths
    title: Resident overdose deaths
    measures: [deaths]
    rows: cause
    columns: year
    categories: *drugs
    totals: false
    notes: *examples
  - id: opioid-overdoses-by-year
    chapter: deaths
    title: Death rates for overdose involving any opioid
    measures: [age-adjusted-death-rate, cause-specific-death-rate]
    rows: year
    where: &opioids { cause: overdose-any-opioid }
    intervals: true
    chart: true
  - id: opioid-overdoses-pooled-by-area
    chapter: deaths
    title: Resident deaths and average annual death rates for overdose involving any opioid
    measures: *rates
    rows: area
    where: *opioids
    period: pooled
    intervals: [age-adjusted-death-rate]
  - id: opioid-overdoses-by-age
    chapter: deaths
    title: &title Resident deaths and death rates for overdose involving any opioid
    measures: [deaths, cause-specific-death-rate]
    rows: age
    where: *opioids
    intervals: true
  - id: opioid-overdoses-by-sex
    chapter: deaths
    title: *title
    measures: *rates
    rows: sex
    where: *opioids
    intervals: [age-adjusted-death-rate]
  - id: opioid-overdoses-by-race
    chapter: deaths
    title: *title
    measures: *rates
    rows: race
    where: *opioids
    intervals: [age-adjusted-death-rate]
