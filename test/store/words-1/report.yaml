# A made-up place. Its releases were written by vitalbook 0.1.0, and must never be written again.
jurisdiction: Testland
fictional: true
chapters: [deaths]
profiles: false
agency: Testland Health
foreword: foreword.md
