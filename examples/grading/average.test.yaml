version: 1
program: average.asm
cases:
  - name: three scores
    points: 2
    input: |
      70
      80
      96
    expect:
      output: |
        SCORES           3
        MEAN            82
  - name: no scores
    input: ""
    expect:
      output: |
        SCORES           0
