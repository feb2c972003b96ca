* S0C6, specification exception. The subroutine counts in the register
* that holds its return address, and so returns to an odd one.
* Mend it by counting in register 4.
ODD      CSECT
         USING ODD,15
         SR    4,4
         BAL   11,COUNT
         XPRNT LINE,L'LINE
         BR    14
COUNT    LA    11,1(,11)
         BR    11
LINE     DC    C' Counted'
         END   ODD
