* S0C9, fixed-point divide exception. D divides the pair of registers
* 2 and 3, and the quotient of that is too large for one register.
* Mend it with SRDA 2,32 before the D.
DIVIDE   CSECT
         USING DIVIDE,15
         L     2,TOTAL
         D     2,COUNT
         XDECO 3,AVERAGE
         XPRNT LINE,L'LINE+L'AVERAGE
         BR    14
TOTAL    DC    F'450'
COUNT    DC    F'6'
LINE     DC    C' The average is'
AVERAGE  DS    CL12
         END   DIVIDE
