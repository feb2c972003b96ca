* 200 kB of routines of which no two are alike: their statements are
* drawn by lot, among calls, short loops and branches on random data.
         COPY  HARNESS
         MACRO
         ANYOF
         GBLA  &LOT
         LCLA  &N
         LCLC  &OP
&N       SETA  1+&LOT-&LOT/N'&SYSLIST*N'&SYSLIST
&OP      SETC  '&SYSLIST(&N,1)'
         &OP   &SYSLIST(&N,2),&SYSLIST(&N,3)
         MEND
         MACRO
&NAME    SOME  &MOST
         GBLA  &LOT
         LCLA  &LEFT,&K
&LEFT    SETA  1+&LOT/7-&LOT/7/&MOST*&MOST
&NAME    DS    0H
.NEXT    ANOP
&LOT     SETA  &LOT*1103+12345-(&LOT*1103+12345)/65521*65521
&K       SETA  &LOT/1100
         ANYOF (L,2,DATA+4*&K),(ST,0,DATA+4*&K),(IC,3,DATA+&K),        +
               (AH,3,DATA+2*&K),(AL,0,DATA+4*&K),(LA,3,&K.(,2)),       +
               (SRL,2,1+&K/16),(STC,3,LINE+&K/2),(OI,LINE+&K/2,4),     +
               (MVC,LINE(2+&K/4),DATA+&K),(LR,2,5),(ALR,0,3),(XR,0,2)
&LEFT    SETA  &LEFT-1
         AIF   (&LEFT GT 0).NEXT
         MEND
         MACRO
         ROUTINES &COUNT
         LCLA  &I,&J
         ACTR  100000
ENTRIES  DS    0A
.ADDRESS DC    A(R&I)
&I       SETA  &I+1
         AIF   (&I LT &COUNT).ADDRESS
&I       SETA  0
.ROUTINE ANOP
R&I      STM   14,12,12(13)
         LR    10,15
         USING R&I,10
         BAL   14,DRAW
&J       SETA  0
.PART    ANYOF (TM,SEED+&J/2,16),(CLI,LINE+&J,250),(LTR,11,11)
         BZ    Z&I.P&J
         SOME  4
         B     E&I.P&J
Z&I.P&J  SOME  4
E&I.P&J  SOME  7
&J       SETA  &J+1
         AIF   (&J LT 7).PART
         LA    6,3
L&I      SOME  5
         BCT   6,L&I
         AP    TOTAL,AMOUNT
         L     14,12(,13)
         LM    1,12,24(13)
         BR    14
         DROP  10
&I       SETA  &I+1
         AIF   (&I LT &COUNT).ROUTINE
         MEND
WORK     STM   14,12,12(13)
         LR    12,15
         USING WORK,12
         LR    9,13
         LA    13,SAVE
         L     11,ROUNDS
         SR    0,0
         SR    2,2
         SR    3,3
ROUND    LA    7,ENTRIES
         LA    8,512
NEXT     L     15,0(,7)
         BALR  14,15
         LA    7,4(,7)
         BCT   8,NEXT
         BCT   11,ROUND
         LR    13,9
         L     14,12(,13)
         LM    1,12,24(13)
         SR    15,15
         BR    14
DRAW     L     5,SEED
         M     4,=F'69069'
         AL    5,=F'1'
         ST    5,SEED
         BR    14
ROUNDS   DC    F'5000'
SEED     DC    F'12345'
SAVE     DS    18F
DATA     DC    64F'7'
LINE     DC    CL32' '
TOTAL    DC    PL8'0'
AMOUNT   DC    PL4'1250'
         LTORG
         ROUTINES 512
         END
