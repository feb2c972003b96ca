* An interpreter of pseudo-random codes: a branch table.
         COPY  HARNESS
WORK     STM   14,12,12(13)
         LR    12,15
         USING WORK,12
         LA    2,CODES
         LA    3,L'CODES
         L     5,=F'12345'
FILL     M     4,=F'69069'
         AL    5,=F'1'
         LR    6,5
         SRL   6,29
         SLL   6,2
         STC   6,0(,2)
         LA    2,1(,2)
         BCT   3,FILL
         MVI   CODES+L'CODES-1,32
         L     11,ROUNDS
         SR    0,0
         LA    7,1
         SR    6,6
ROUND    LA    2,CODES
NEXT     IC    6,0(,2)
         LA    2,1(,2)
         B     TABLE(6)
TABLE    B     ADD
         B     SUBTRACT
         B     DOUBLE
         B     HALVE
         B     MIX
         B     SAVE
         B     SWAP
         B     LEAST
         BCT   11,ROUND
         L     14,12(,13)
         LM    1,12,24(13)
         SR    15,15
         BR    14
ADD      ALR   0,7
         B     NEXT
SUBTRACT SLR   7,0
         B     NEXT
DOUBLE   SLL   7,1
         AL    7,=F'3'
         B     NEXT
HALVE    SRL   0,1
         B     NEXT
MIX      XR    0,11
         X     0,CELL
         B     NEXT
SAVE     ST    0,CELL
         B     NEXT
SWAP     LR    8,0
         LR    0,7
         LR    7,8
         B     NEXT
LEAST    CR    0,7
         BNH   NEXT
         LR    7,11
         B     NEXT
ROUNDS   DC    F'200000'
CELL     DC    F'0'
         LTORG
CODES    DS    CL200
         END
