* Reads a score from each card, and prints their number and mean.
AVERAGE  CSECT
         USING AVERAGE,15
         SR    4,4                 the number of scores
         SR    3,3                 their sum
READ     XREAD CARD,80
         BNZ   DONE
         XDECI 5,CARD
         AR    3,5
         LA    4,1(,4)
         B     READ
DONE     XDECO 4,COUNT
         XPRNT FIRST,L'FIRST+L'COUNT
         LTR   4,4
         BZR   14                  no scores, so no mean
         M     2,=F'1'
         DR    2,4
         XDECO 3,MEAN
         XPRNT SECOND,L'SECOND+L'MEAN
         BR    14
         LTORG
CARD     DS    CL80
FIRST    DC    C' SCORES'
COUNT    DS    CL12
SECOND   DC    C' MEAN  '
MEAN     DS    CL12
         END   AVERAGE
