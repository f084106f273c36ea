# README.md says what the codes were checked against.
about: How and where births were delivered, by whom, and who paid

dimensions:
  delivery_method:
    of: births
    title: Method of delivery
    column:
      - delivery method
      - method of delivery
      - final route and method of delivery
      - final route and delivery method
      - delivery method expanded
      - route of delivery
      - mode of delivery
      - delivery type
    categories:
      Vaginal:
        - spontaneous
        - forceps
        - vacuum
        - vaginal/spontaneous
        - vaginal/forceps
        - vaginal/vacuum
        - VBAC
        - vaginal (excludes vaginal after previous C-section)
        - vaginal after previous C-section
        - vaginal (unknown if previous C-section)
      Cesarean:
        - caesarean
        - cesarean section
        - caesarean section
        - C-section
        - primary cesarean
        - repeat cesarean
        - primary C-section
        - repeat C-section
        - C-section (unknown if previous C-section)
    unknown: [excluded]
    codes:
      # In 2003 and 2004 this name had seven other codes.
      DMETH_REC: { from_year: 2005, Vaginal: 1, Cesarean: 2, unknown: 9 }
      RDMETH_REC: { Vaginal: [1, 2, 5], Cesarean: [3, 4, 6], unknown: 9 }
      ME_ROUT: { Vaginal: [1, 2, 3], Cesarean: 4, unknown: 9 }
      DELMETH5: { Vaginal: [1, 2], Cesarean: [3, 4], unknown: 5 }

  presentation:
    of: births
    title: Fetal presentation
    column: [fetal presentation, fetal presentation at birth, fetal presentation at delivery]
    categories:
      Cephalic: [vertex]
      Breech: []
      Other: [transverse]
    unknown: [excluded]
    codes:
      ME_PRES: { Cephalic: 1, Breech: 2, Other: 3, unknown: 9 }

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

  birth_place:
    of: births
    title: Place of birth
    column: [place where birth occurred, type of place of birth, birth facility type, birthplace recode 6, place of delivery]
    categories:
      Hospital: [in hospital]
      Birth center: [birthing center, freestanding birth center, freestanding birthing center]
      Home: [home birth, residence, home (intended), home (not intended), home (unknown if intended)]
      Other: [clinic, clinic/doctor's office, doctor's office, en route]
    unknown: [excluded]
    codes:
      BFACIL: { Hospital: 1, Birth center: 2, Home: [3, 4, 5], Other: [6, 7], unknown: 9 }
      UBFACIL: &unrevised { Hospital: 1, Birth center: 2, Home: 4, Other: [3, 5], unknown: 9 }
      PLDEL: *unrevised

  attendant:
    of: births
    title: Attendant
    column: [attendant at birth, birth attendant, medical attendant, attendant type, attendant title, attendant's title]
    categories:
      Physician: [doctor, MD, DO, M.D., D.O., doctor of medicine (MD), doctor of osteopathy (DO)]
      Midwife:
        - CNM
        - CM
        - CNM/CM
        - certified nurse midwife
        - certified nurse midwife (CNM)
        - certified nurse midwife/certified midwife (CNM/CM)
        - licensed midwife
        - other midwife
      Other: []
    unknown: [excluded]
    codes:
      ATTEND: &attendant { Physician: [1, 2], Midwife: [3, 4], Other: 5, unknown: 9 }
      BIRATTND: *attendant

  payer:
    of: births
    title: Source of payment
    column:
      - payor
      - payment source
      - source of payment
      - source of payment for delivery
      - source of payment for delivery expanded
      - principal source of payment
      - principal source of payment for this delivery
    categories:
      Medicaid: [Medi-Cal]
      Private insurance: [private, private health insurance, commercial]
      Self-pay: [self pay, self]
      Other:
        - Indian Health Service
        - CHAMPUS/TRICARE
        - TRICARE
        - Medicare
        - other government
        - other government (federal, state, local)
    unknown: [excluded]
    codes:
      PAY: { Medicaid: 1, Private insurance: 2, Self-pay: 3, Other: [4, 5, 6, 8], unknown: 9 }
      PAY_REC: { Medicaid: 1, Private insurance: 2, Self-pay: 3, Other: 4, unknown: 9 }

measures:
  percent-cesarean:
    title: Births delivered by cesarean
    heading: Cesarean
    definition: The share of live births with a known method of delivery that were by cesarean.
    numerator: { of: births, where: { delivery_method: Cesarean } }
    denominator: { of: births, known: [delivery_method] }
    per: 100
  percent-low-risk-cesarean:
    title: Low-risk births delivered by cesarean
    heading: Low-risk cesarean
    definition: The share delivered by cesarean of first births that were singleton, head first and at 37 weeks or more.
    note: A low-risk birth is a first birth that is singleton, head first and at 37 completed weeks or more.
    numerator:
      of: births
      where: { birth_order: 1, plurality: 1, presentation: Cephalic, gestation: 37+, delivery_method: Cesarean }
    denominator:
      of: births
      where: { birth_order: 1, plurality: 1, presentation: Cephalic, gestation: 37+ }
      known: [delivery_method]
    per: 100
  percent-medicaid:
    title: Births paid for by Medicaid
    heading: Medicaid
    definition: The share of live births with a known source of payment for which Medicaid was the principal one.
    numerator: { of: births, where: { payer: Medicaid } }
    denominator: { of: births, known: [payer] }
    per: 100

tables:
  - id: births-by-delivery-method
    chapter: births
    title: Resident live births
    measures: &distribution [births, percent-of-births]
    rows: delivery_method
  - { id: births-by-presentation, chapter: births, title: Resident live births, measures: *distribution, rows: presentation }
  - { id: births-by-place, chapter: births, title: Resident live births, measures: *distribution, rows: birth_place }
  - { id: births-by-attendant, chapter: births, title: Resident live births, measures: *distribution, rows: attendant }
  - { id: births-by-payer, chapter: births, title: Resident live births, measures: *distribution, rows: payer, chart: true }
  - { id: medicaid-by-year, chapter: births, measures: [percent-medicaid], rows: year, intervals: true, chart: true }
  - id: delivery-by-year
    chapter: births
    title: Cesarean deliveries
    measures: [percent-cesarean, percent-low-risk-cesarean]
    rows: year
    intervals: true
    chart: true
  - id: delivery-by-area
    chapter: births
    title: &title Delivery characteristics of resident live births
    measures: &indicators [percent-cesarean, percent-low-risk-cesarean, percent-medicaid]
    rows: area
    intervals: true
  - { id: delivery-by-age, chapter: births, title: *title, measures: *indicators, rows: age, intervals: true }
  - { id: delivery-by-race, chapter: births, title: *title, measures: *indicators, rows: race, intervals: true }
