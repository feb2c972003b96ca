* S0C1, operation exception. Nothing returns after the last
* instruction, so the processor runs on into the constants.
* Mend it with BR 14 before TOTAL.
RUNON    CSECT
         USING RUNON,15
         L     2,PRICE
         A     2,TAX
         ST    2,PRICE
         XPRNT LINE,L'LINE
TOTAL    DC    H'0'
PRICE    DC    F'100'
TAX      DC    F'8'
LINE     DC    C' The tax is added'
         END   RUNON
