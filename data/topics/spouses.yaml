about: Marriages by the spouses' ages, and divorces by length of marriage

dimensions:
  spouse_1_age:
    of: marriages
    title: First spouse's age
    unit: years
    column:
      - age of spouse 1
      - spouse A age
      - age of spouse A
      - party A age
      - age of party A
      - party 1 age
      - groom age
      - groom's age
      - age of groom
      - husband age
      - husband's age
      - age of husband
    bands: &ages [under 20, 20 to 24, 25 to 29, 30 to 34, 35 to 39, 40 to 44, 45 to 54, 55 to 64, 65+]
    unknown: &no-age [0, 99, 999]
  spouse_2_age:
    of: marriages
    title: Second spouse's age
    unit: years
    column:
      - age of spouse 2
      - spouse B age
      - age of spouse B
      - party B age
      - age of party B
      - party 2 age
      - bride age
      - bride's age
      - age of bride
      - wife age
      - wife's age
      - age of wife
    bands: *ages
    unknown: *no-age
  marriage_duration:
    of: divorces
    title: Length of marriage
    unit: years
    column: [duration of marriage, length of marriage, years married, years of marriage]
    since: [date of marriage, marriage date, date of this marriage]
    bands: [under 5, 5 to 9, 10 to 14, 15 to 19, 20 to 24, 25 to 29, 30+]
    unknown: [99, 999]

tables:
  - id: marriages-by-spouse-1-age
    chapter: marriages
    title: Marriages
    measures: &distribution [marriages, percent-of-marriages]
    rows: spouse_1_age
    notes: &spouses The first spouse is the groom, husband or party A on the record, and the second the bride, wife or party B.
    chart: true
  - id: marriages-by-spouse-2-age
    chapter: marriages
    title: Marriages
    measures: *distribution
    rows: spouse_2_age
    notes: *spouses
  - id: marriages-by-spouses-ages
    chapter: marriages
    title: Marriages
    measures: [marriages]
    rows: spouse_1_age
    columns: spouse_2_age
    notes: *spouses
  - id: divorces-by-duration
    chapter: marriages
    title: Divorces
    measures: [divorces, percent-of-divorces]
    rows: marriage_duration
    notes: &years The length of a marriage is in completed years.
    chart: true
  - id: divorces-by-year-duration
    chapter: marriages
    title: Divorces
    measures: [divorces]
    rows: year
    columns: marriage_duration
    notes: *years
