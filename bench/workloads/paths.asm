* 200 kB of routines whose branches follow random data.
         COPY  HARNESS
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
&J       SETA  0
.PART    ANOP
         L     2,4*&J.(,1)
         AL    2,K&I
         SRL   5,1
         LR    3,5
         N     3,=F'7'
         BZ    Z&I.P&J
         ALR   0,2
         CLI   4*&J.(1),&I/2
         BH    E&I.P&J
         XR    0,5
         B     E&I.P&J
Z&I.P&J  ST    0,4*&J.(,1)
E&I.P&J  DS    0H
&J       SETA  &J+1
         AIF   (&J LT 9).PART
         LM    1,12,24(13)
         BR    14
K&I      DC    A(&I*77)
         LTORG
         DROP  10
&I       SETA  &I+1
         AIF   (&I LT &COUNT).ROUTINE
         MEND
WORK     STM   14,12,12(13)
         LR    12,15
         USING WORK,12
         LR    9,13
         LA    13,SAVE
         L     5,=F'12345'
         L     11,ROUNDS
         SR    0,0
ROUND    M     4,=F'69069'
         AL    5,=F'1'
         LR    6,5
         SRL   6,23
         SLL   6,2
         LR    1,6
         A     1,=A(DATA)
         L     15,ENTRIES(6)
         BALR  14,15
         BCT   11,ROUND
         LR    13,9
         L     14,12(,13)
         LM    1,12,24(13)
         SR    15,15
         BR    14
ROUNDS   DC    F'4000000'
SAVE     DS    18F
         LTORG
         ROUTINES 512
DATA     DS    600F
         END
