//PAYROLL  JOB ,'GREENBAR',MSGCLASS=H
//STEP1    EXEC PGM=ASSIST
//SYSPRINT DD SYSOUT=*
//SYSIN    DD *
* Reads time cards, and prints each person's pay and the total.
* Hours beyond forty are paid at time and a half.
PAYROLL  CSECT
         USING PAYROLL,15
         XPRNT HEADING,L'HEADING
NEXT     XREAD CARD,80
         BNZ   FINISH              at the end of the cards
         PACK  HOURS,INHOURS
         PACK  RATE,INRATE
         ZAP   PAY,HOURS           count in half hours
         AP    PAY,HOURS
         CP    HOURS,=P'40'
         BNH   PRICE
         AP    PAY,HOURS           overtime earns a third half
         SP    PAY,=P'40'
PRICE    MP    PAY,RATE
         MP    PAY,=P'5'           halve, and round to cents
         SRP   PAY,64-1,5
         AP    TOTAL,PAY
         MVC   NAME,INNAME
         BAL   11,SHOW
         B     NEXT
FINISH   MVI   LINE,C'0'           a blank line first
         MVC   NAME,=CL20'TOTAL'
         ZAP   PAY,TOTAL
         BAL   11,SHOW
         BR    14
*
* Prints NAME and PAY, with a dollar sign before the first digit.
SHOW     MVC   AMOUNT,=X'4020206B2021204B2020'
         LA    1,AMOUNT+6
         EDMK  AMOUNT,PAY+3
         BCTR  1,0
         MVI   0(1),C'$'
         XPRNT LINE,LINELEN
         BR    11
         LTORG
*
CARD     DS    0CL80
INNAME   DS    CL20
INHOURS  DS    ZL2
         DS    C
INRATE   DS    ZL4                 in cents
         DS    CL53
HOURS    DS    PL2
RATE     DS    PL3
PAY      DS    PL7
TOTAL    DC    PL7'0'
HEADING  DC    C'1EMPLOYEE                   PAY'
LINE     DC    C' '
NAME     DS    CL20
AMOUNT   DS    CL10
LINELEN  EQU   *-LINE
         END   PAYROLL
/*
//FT05F001 DD *
EMPLOYEE A          40 2500
EMPLOYEE B          45 3000
EMPLOYEE C          12 1825
/*
//
