* An endless loop. The label is one line too high, so the counter is
* set again on every turn. Mend it by moving AGAIN down to the AR.
LOOP     CSECT
         USING LOOP,15
         SR    2,2
AGAIN    LA    3,10
         AR    2,3
         BCT   3,AGAIN
         XDECO 2,SUM
         XPRNT LINE,L'LINE+L'SUM
         BR    14
LINE     DC    C' The sum of 1 to 10 is'
SUM      DS    CL12
         END   LOOP
