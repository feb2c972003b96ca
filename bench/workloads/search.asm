* A binary search by a packed key, with totals in the entry found.
         COPY  HARNESS
ENTRIES  EQU   1000
WORK     STM   14,12,12(13)
         LR    12,15
         USING WORK,12
         USING ITEM,8
         L     10,=A(TABLE)
         LR    8,10
         LA    9,ENTRIES
BUILD    AP    WANTED,=P'7'
         ZAP   KEY,WANTED
         ZAP   PRICE,WANTED
         ZAP   SOLD,=P'0'
         LA    8,SIZE(,8)
         BCT   9,BUILD
         L     11,ROUNDS
ROUND    AP    WANTED,=P'2713'
         CP    WANTED,=P'7000'
         BNH   LOOK
         SP    WANTED,=P'6997'
LOOK     SR    2,2
         LA    3,ENTRIES-1
PROBE    LA    4,0(2,3)
         SRL   4,1
         LR    8,4
         MH    8,=Y(SIZE)
         AR    8,10
         CP    KEY,WANTED
         BE    FOUND
         BL    ABOVE
         LR    3,4
         BCTR  3,0
         B     AGAIN
ABOVE    LA    2,1(,4)
AGAIN    CR    2,3
         BNH   PROBE
         AP    MISSES,=P'1'
         B     NEXT
FOUND    AP    SOLD,PRICE
         AP    TOTAL,SOLD
NEXT     BCT   11,ROUND
         L     0,TOTAL+4
         AL    0,MISSES
         L     14,12(,13)
         LM    1,12,24(13)
         SR    15,15
         BR    14
ROUNDS   DC    F'1500000'
TOTAL    DC    PL8'0'
MISSES   DC    PL4'0'
WANTED   DC    PL4'0'
         LTORG
TABLE    DS    (ENTRIES)CL13
ITEM     DSECT
KEY      DS    PL4
PRICE    DS    PL3
SOLD     DS    PL6
SIZE     EQU   *-ITEM
         END
