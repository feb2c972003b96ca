* Fields of varying length, moved by storing into the instructions.
         COPY  HARNESS
WORK     STM   14,12,12(13)
         LR    12,15
         USING WORK,12
         L     11,ROUNDS
         SR    0,0
         SR    4,4
ROUND    LA    2,FIELDS
         LA    3,LINE
FIELD    IC    4,0(,2)
         STC   4,MOVE+1
         STC   4,COMPARE+1
MOVE     MVC   0(0,3),1(2)
COMPARE  CLC   0(0,3),WANTED
         BNE   OTHER
         ALR   0,11
OTHER    AL    0,0(,3)
         LA    3,1(4,3)
         LA    2,2(4,2)
         CLI   0(2),255
         BNE   FIELD
         BCT   11,ROUND
         L     14,12(,13)
         LM    1,12,24(13)
         SR    15,15
         BR    14
ROUNDS   DC    F'5000000'
FIELDS   DC    AL1(2),C'ADA',AL1(7),C'LOVELACE',AL1(0),C'7'
         DC    AL1(16),C'ST JAMES''S SQUARE',AL1(5),C'LONDON'
         DC    AL1(22),C'NOTES ON THE ENGINE, A-',AL1(3),C'1843',X'FF'
WANTED   DC    CL24'LONDON'
LINE     DC    CL80' '
         END
