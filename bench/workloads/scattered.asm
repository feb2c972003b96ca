* 200 kB of very short routines of which no two are alike, and which
* are called in a random order. Their statements are drawn by lot.
         COPY  HARNESS
         MACRO
         PIECES &COUNT
         LCLA  &I,&J,&K,&LOT
         ACTR  1000000
PIECES   DS    0A
.ADDRESS DC    A(P&I)
&I       SETA  &I+1
         AIF   (&I LT &COUNT).ADDRESS
&I       SETA  0
.PIECE   ANOP
P&I      DS    0H
&J       SETA  0
.DRAW    ANOP
&LOT     SETA  &LOT*2017+&I+7-(&LOT*2017+&I+7)/64997*64997
&K       SETA  &LOT/1100
         AGO   (1+&LOT-&LOT/8*8).L,.ST,.IC,.AH,.LA,.SRL,.MVC,.XR
.L       L     2,DATA+4*&K
         AGO   .DRAWN
.ST      ST    0,DATA+4*&K
         AGO   .DRAWN
.IC      IC    3,DATA+&K
         AGO   .DRAWN
.AH      AH    3,DATA+2*&K
         AGO   .DRAWN
.LA      LA    3,&K.(,2)
         AGO   .DRAWN
.SRL     SRL   2,1+&K/16
         AGO   .DRAWN
.MVC     MVC   NAME(2+&K/8),DATA+&K
         AGO   .DRAWN
.XR      XR    2,5
.DRAWN   ANOP
&J       SETA  &J+1
         AIF   (&J LT 10).DRAW
         ALR   0,2
         ALR   0,3
         BR    14
&I       SETA  &I+1
         AIF   (&I LT &COUNT).PIECE
         MEND
WORK     STM   14,12,12(13)
         LR    12,15
         USING WORK,12
         LM    10,11,SETTINGS
         LR    5,10
         SR    0,0
         LR    2,0
         LR    3,0
CALL     M     4,=F'69069'
         AL    5,=F'1'
         LR    7,5
         SRL   7,20
         SLL   7,2
         L     15,PIECES(7)
         BALR  14,15
         BCT   11,CALL
         L     14,12(,13)
         LM    1,12,24(13)
         SR    15,15
         BR    14
SETTINGS DC    F'12345,14000000'   a seed, and the number of calls
DATA     DC    64F'7'
NAME     DS    CL12
         LTORG
         PIECES 4096
         END
