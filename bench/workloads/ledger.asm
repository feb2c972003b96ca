* 200 kB of commercial routines: linkage, a shared subroutine, short
* loops, packed decimal, and branches on flags and on random data.
         COPY  HARNESS
         MACRO
         POSTINGS &COUNT
         LCLA  &I,&J,&K
         ACTR  100000
POSTINGS DS    0A
.ADDRESS DC    A(P&I)
&I       SETA  &I+1
         AIF   (&I LT &COUNT).ADDRESS
&I       SETA  0
.POSTING ANOP
P&I      STM   14,12,12(13)
         LR    10,15
         USING P&I,10
         ST    13,S&I+4
         LA    13,S&I
         BAL   14,DRAW
&J       SETA  0
.FIELD   ANOP
&K       SETA  (&I*5+&J*11)-(&I*5+&J*11)/16*16
         SLL   5,1
         LTR   5,5
         BM    C&I.F&J
         AP    TOTALS+8*&K.(8),AMOUNTS+4*&J.(4)
         MVC   LINE+&K.(6+&J),DEBIT
         B     T&I.F&J
C&I.F&J  SP    TOTALS+8*&K.(8),AMOUNTS+4*&J.(4)
         MVC   LINE+&K.(6+&J),CREDIT
T&I.F&J  TM    OPTIONS+&K,1+&J
         BZ    N&I.F&J
         LH    2,ENTERED
         LA    2,1(,2)
         STH   2,ENTERED
N&I.F&J  LA    6,3
         LA    3,LINE+&K
L&I.F&J  IC    2,0(,3)
         ALR   0,2
         LA    3,2(,3)
         BCT   6,L&I.F&J
&J       SETA  &J+1
         AIF   (&J LT 4).FIELD
         AL    0,TOTALS+8*&K+4
         L     13,4(,13)
         L     14,12(,13)
         LM    1,12,24(13)
         BR    14
S&I      DS    18F
         DROP  10
&I       SETA  &I+1
         AIF   (&I LT &COUNT).POSTING
         MEND
WORK     STM   14,12,12(13)
         LR    12,15
         USING WORK,12
         LR    9,13
         LA    13,SAVE
         L     11,ROUNDS
         SR    0,0
         SR    2,2
ROUND    LA    7,POSTINGS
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
ROUNDS   DC    F'4000'
SEED     DC    F'12345'
SAVE     DS    18F
TOTALS   DC    16PL8'0'
AMOUNTS  DC    PL4'1250,99,70415,3'
ENTERED  DC    H'0'
OPTIONS  DC    X'01020304050607000102030405060700'
DEBIT    DC    CL10'DEBIT'
CREDIT   DC    CL10'CREDIT'
LINE     DC    CL32' '
         LTORG
         POSTINGS 512
         END
