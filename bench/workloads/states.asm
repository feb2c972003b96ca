* 200 kB of very short routines, which are entered in a random order.
         COPY  HARNESS
         MACRO
         STATES &COUNT
         LCLA  &I,&K
         ACTR  100000
STATES   DS    0A
.ADDRESS DC    A(S&I)
&I       SETA  &I+1
         AIF   (&I LT &COUNT).ADDRESS
&I       SETA  0
.STATE   ANOP
&K       SETA  &I-&I/61*61
S&I      L     2,DATA+4*&K
         LA    3,&I.(,2)
         XR    3,0
         ST    3,DATA+240-4*&K
         SRL   2,1+&K/4
         ALR   0,2
         IC    3,DATA+&K
         AH    3,DATA+2*&K
         ALR   0,3
         OI    FLAGS+&K/8,1+&K
         MVC   NAME(2+&K/8),DATA+&K
         B     STEP
&I       SETA  &I+1
         AIF   (&I LT &COUNT).STATE
         MEND
WORK     STM   14,12,12(13)
         LR    12,15
         USING WORK,12
         L     5,=F'12345'
         L     11,ROUNDS
         LA    7,STATES
         SR    0,0
STEP     M     4,=F'69069'
         AL    5,=F'1'
         LR    6,5
         SRL   6,20
         SLL   6,2
         L     10,0(6,7)
         BCTR  11,10
         L     14,12(,13)
         LM    1,12,24(13)
         SR    15,15
         BR    14
ROUNDS   DC    F'14000000'
DATA     DC    64F'7'
FLAGS    DS    XL8
NAME     DS    CL12
         LTORG
         STATES 4096
         END
