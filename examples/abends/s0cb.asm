* S0CB, decimal divide exception. The loop never counts its items, so
* the divisor is zero. Mend it with AP COUNT,=P'1' in the loop.
AVERAGE  CSECT
         USING AVERAGE,15
         ZAP   COUNT,=P'0'
         LA    2,PRICES
         LA    3,3
NEXT     AP    TOTAL,0(2,2)
         LA    2,2(,2)
         BCT   3,NEXT
         DP    TOTAL,COUNT
         ED    SHOWN,TOTAL
         XPRNT LINE,L'LINE+L'SHOWN
         BR    14
PRICES   DC    PL2'120,75,300'
TOTAL    DC    PL5'0'
COUNT    DS    PL2
LINE     DC    C' The average is'
SHOWN    DC    X'402020202120'
         END   AVERAGE
