format_version: 1
ticked:
  by: A. B.
  when: 2025-06-30T09:15:00-04:00
  table: "0123456789012345"
comments:
  - by: A. B.
    when: 2025-06-30T09:16:00-04:00
    text: |-
      Why did Birch move?
      It was 30.
    resolved:
      by: C. D.
      when: 2025-07-01T14:00:00-04:00
