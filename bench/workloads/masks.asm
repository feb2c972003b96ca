* Halfwords, flags and three-byte fields, as in control blocks.
         COPY  HARNESS
BLOCKS   EQU   250
WORK     STM   14,12,12(13)
         LR    12,15
         USING WORK,12
         USING BLOCK,8
         L     8,=A(CHAIN)
         LA    9,BLOCKS
BUILD    XC    BLOCK(SIZE),BLOCK
         STH   9,WEIGHT
         STC   9,FLAGS
         LA    7,SIZE(,8)
         STCM  7,7,LINK
         LR    6,8
         LR    8,7
         BCT   9,BUILD
         STCM  9,7,LINK-BLOCK(6)
         L     11,ROUNDS
         SR    0,0
ROUND    L     8,=A(CHAIN)
VISIT    LH    2,COUNT
         TM    FLAGS,X'03'
         BO    BOTH
         BZ    NEITHER
         AH    2,WEIGHT
         OI    STATE,X'80'
         B     KEEP
BOTH     SH    2,=H'3'
         NI    STATE,X'7F'
         B     KEEP
NEITHER  MH    2,=H'5'
         XI    FLAGS,X'10'
KEEP     STH   2,COUNT
         CLM   2,3,WEIGHT
         BNE   ONWARD
         XI    FLAGS,X'01'
ONWARD   ICM   2,12,STATE
         ALR   0,2
         ICM   8,7,LINK
         BNZ   VISIT
         BCT   11,ROUND
         L     14,12(,13)
         LM    1,12,24(13)
         SR    15,15
         BR    14
ROUNDS   DC    F'60000'
         LTORG
CHAIN    DS    (3*BLOCKS)F
BLOCK    DSECT
FLAGS    DS    X
LINK     DS    AL3
COUNT    DS    H
WEIGHT   DS    H
STATE    DS    XL2
         DS    H
SIZE     EQU   *-BLOCK
         END
