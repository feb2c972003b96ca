* Adds up the numbers on its cards.  Try it with
*     greenbar run examples/sum.asm --input examples/numbers.txt
SUM      CSECT
         USING SUM,15
         SR    3,3                 the total
READ     XREAD CARD,80
         BNZ   DONE
         LA    1,CARD
SCAN     XDECI 2,0(,1)             leaves register 1 after the number
         BO    READ                no more numbers on this card
         AR    3,2
         B     SCAN
DONE     XDECO 3,TOTAL
         XPRNT LINE,L'LINE+L'TOTAL
         BR    14
CARD     DS    CL80
         DC    C'*'                stops the scan
LINE     DC    C' The sum is'
TOTAL    DS    CL12
         END   SUM
