# Riverland does not exist: every record in this folder is made up.
jurisdiction: Riverland
fictional: true
pool: 2
regions:
  Upriver: [Elm, Yew]
causes:
  lung: { title: Lung cancer and emphysema, icd10: "C33-C34, J40-J44" }
tables:
  - id: lung-by-region
    measures: [deaths, age-adjusted-death-rate]
    rows: region
    where: { cause: lung }
    period: pooled
    intervals: true
  - id: preterm-by-plurality
    measures: births
    rows: plurality
    columns: marital_status
    where: { gestation: under 37 }
  - id: weight-by-ethnicity
    measures: births
    rows: birth_weight
    columns: ethnicity
    categories: { birth_weight: [under 2500, 2500+] }
