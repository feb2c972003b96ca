version: 1
program: pay.asm
call: PAY
cases:
  - name: overtime earns time and a half
    args: [PL2'45', PL3'30.00', PL4'0']
    fields:
      TOTAL: P'100.00'
    expect:
      args:
        3: P'1425.00'
      fields:
        TOTAL: P'1525.00'
      registers:
        R15: 4
  - name: hours that are not packed
    args: [C'45', PL3'30.00', PL4'0']
    expect:
      abend: S0C7
