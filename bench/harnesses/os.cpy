* A frame for the OS. It writes R0 and the clock before and after WORK
* to the operator, in hexadecimal.
BENCH    CSECT
         STM   14,12,12(13)
         LR    12,15
         USING BENCH,12
         ST    13,SAVE0+4
         LA    13,SAVE0
         STCK  BEFORE
         L     15,WORKAD
         BALR  14,15
         ST    0,RESULT
         STCK  AFTER
         UNPK  MESSAGE(15),RESULT(8)
         UNPK  MESSAGE+14(15),RESULT+7(8)
         UNPK  MESSAGE+28(15),RESULT+14(8)
         UNPK  MESSAGE+42(7),RESULT+21(4)
         TR    MESSAGE,DIGITS
         LA    1,LIST
         SVC   35
         L     13,SAVE0+4
         LM    14,12,12(13)
         SR    15,15
         BR    14
RESULT   DC    2F'0'
BEFORE   DC    2F'0'
AFTER    DC    2F'0'
WORKAD   DC    A(WORK)
SAVE0    DC    18F'0'
LIST     DC    AL2(4+L'MESSAGE,0)
MESSAGE  DS    CL48,C
DIGITS   DC    240C' ',C'0123456789ABCDEF'
         DROP  12
         DS    0D
