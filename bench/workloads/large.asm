* 200 kB of code: routines that are called in a pseudo-random order.
         COPY  HARNESS
         MACRO
         ROUTINES &COUNT
         LCLA  &I,&J,&K
         ACTR  100000
ENTRIES  DS    0A
.ADDRESS DC    A(R&I)
&I       SETA  &I+1
         AIF   (&I LT &COUNT).ADDRESS
&I       SETA  0
.ROUTINE ANOP
R&I      LR    10,15
         USING R&I,10
&J       SETA  0
.PART    ANOP
&K       SETA  (&I*7+&J*13)-(&I*7+&J*13)/60*60
         L     2,DATA+4*&K
         LA    3,&I+&J.(,2)
         XR    3,0
         TM    DATA+4*&K+3,1+&J
         BZ    Z&I.P&J
         ALR   0,3
         MVC   NAME(4+&J),DATA+&K
         B     E&I.P&J
Z&I.P&J  SRL   3,1+&J
         AH    3,NAME
         ST    3,SPARE
E&I.P&J  AL    0,SPARE
         ALR   0,2
&J       SETA  &J+1
         AIF   (&J LT 8).PART
         BR    14
         DROP  10
&I       SETA  &I+1
         AIF   (&I LT &COUNT).ROUTINE
         MEND
WORK     STM   14,12,12(13)
         LR    12,15
         USING WORK,12
         L     5,=F'12345'
         SR    2,2
FILL     M     4,=F'69069'
         AL    5,=F'1'
         ST    4,DATA(2)
         LA    2,4(,2)
         C     2,=F'256'
         BL    FILL
         L     11,ROUNDS
         SR    0,0
ROUND    M     4,=F'69069'
         AL    5,=F'1'
         LR    6,5
         SRL   6,23
         SLL   6,2
         L     15,ENTRIES(6)
         BALR  14,15
         BCT   11,ROUND
         L     14,12(,13)
         LM    1,12,24(13)
         SR    15,15
         BR    14
ROUNDS   DC    F'6000000'
SPARE    DC    F'0'
NAME     DC    CL12' '
DATA     DS    64F
         LTORG
         ROUTINES 512
         END
