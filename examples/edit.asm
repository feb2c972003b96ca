* Step to each ED and EDMK, and see it worked out byte by byte.
EDIT     CSECT
         USING EDIT,15
         MVC   AMOUNT,PATTERN      ED destroys its pattern, so copy it
         ED    AMOUNT,DEBIT        a minus sign keeps the CR
         XPRNT LINE,L'LINE+L'AMOUNT
         MVC   AMOUNT,PATTERN
         LA    1,AMOUNT+6          in case the starter forces a digit
         EDMK  AMOUNT,PRICE        register 1 finds the first digit
         BCTR  1,0
         MVI   0(1),C'$'
         XPRNT LINE,L'LINE+L'AMOUNT
         BR    14
DEBIT    DC    PL4'-1234.56'
PRICE    DC    PL4'19.95'
PATTERN  DC    X'4020206B2021204B2020C3D9'
LINE     DC    C' '
AMOUNT   DS    CL12
         END   EDIT
