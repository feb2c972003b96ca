* A frame for the OS. It calls WORK, and writes R0 in hexadecimal.
BENCH    CSECT
         STM   14,12,12(13)
         LR    12,15
         USING BENCH,12
         ST    13,SAVE0+4
         LA    13,SAVE0
         L     15,WORKAD
         BALR  14,15
         ST    0,RESULT
         UNPK  MESSAGE(9),RESULT(5)
         TR    MESSAGE,DIGITS
         LA    1,LIST
         SVC   35
         L     13,SAVE0+4
         LM    14,12,12(13)
         SR    15,15
         BR    14
RESULT   DC    F'0'
WORKAD   DC    A(WORK)
SAVE0    DC    18F'0'
LIST     DC    AL2(4+L'MESSAGE,0)
MESSAGE  DS    CL8,C
DIGITS   DC    240C' ',C'0123456789ABCDEF'
         DROP  12
         DS    0D
