* A card-to-printer report for the System/360 Model 20.
*
* Each card has a branch in columns 1-2, an item in 4-23, a quantity
* in 25-27 and a price in cents in 29-33. The report lists the cards,
* with a total for each branch and one for all. The next card is read
* while the last is printed.
*
* greenbar asm model20-report.asm --parm INSTSET=20 --image report.img
* greenbar machine model20.cnf --model 20 --load report.img
*
REPORT   START 512
         USING REPORT-512,0,1,2,3  direct addresses, for all of 16K
LINK     EQU   14
INNER    EQU   15
*                                  a device, and what it is to do
READ     EQU   X'12'
READING  EQU   X'10'
LASTCARD EQU   X'14'
PRINT    EQU   X'40'
OVERFLOW EQU   X'43'               channel 12
SPACE    EQU   X'44'
SKIP     EQU   X'45'
*
BEGIN    BAS   INNER,NEWPAGE
         BAS   LINK,FEED
NEXT     TIOB  *,READING           wait for the card
         TIOB  FINISH,LASTCARD
         MVC   CARD,BUFFER
         BAS   LINK,FEED           the reader works on from here
         CLC   BRANCH,CURRENT
         BE    DETAIL
         BAS   LINK,SUBTOTAL
         MVC   CURRENT,BRANCH
         MVC   LBRANCH,BRANCH
DETAIL   MVC   LITEM,ITEM
         PACK  COUNT,QUANTITY
         PACK  CENTS,PRICE
         ZAP   AMOUNT,CENTS
         MP    AMOUNT,COUNT
         AP    SUM,AMOUNT
         MVC   LCOUNT,WHOLE
         ED    LCOUNT,COUNT
         MVC   LPRICE,SMALL
         ED    LPRICE,CENTS
         BAS   LINK,PUT
         B     NEXT
*
FINISH   BAS   LINK,SUBTOTAL
         MVC   LITEM(12),=C'ALL BRANCHES'
         ZAP   AMOUNT,TOTAL
         BAS   LINK,PUT
         HPR   X'999',0            the console shows 0999
         B     *-4
*
* Starts to read a card, as soon as the reader will.
FEED     XIO   BUFFER(READ),80
         BC    4,FEED              still working
         BCR   8,LINK
         HPR   X'001',0            not ready: put in cards, press start
         B     FEED
*
* Prints the total of a branch, unless no branch has begun.
SUBTOTAL CLI   CURRENT,0
         BER   LINK
         STH   LINK,RETURN
         MVC   LITEM(6),=C'BRANCH'
         MVC   LITEM+7(2),CURRENT
         ZAP   AMOUNT,SUM
         AP    TOTAL,SUM
         SP    SUM,SUM
         BAS   LINK,PUT
         CIO   1,SPACE
         BC    4,*-4
         LH    LINK,RETURN
         BR    LINK
*
* Prints LINE with AMOUNT at its end, on a new page if this is full.
PUT      TIOB  FULL,OVERFLOW
         B     ROOM
FULL     BAS   INNER,NEWPAGE
ROOM     MVC   LAMOUNT,LARGE
         ED    LAMOUNT,AMOUNT
         XIO   LINE(PRINT),L'LINE
         BC    4,*-6
         MVI   LINE,C' '
         MVC   LINE+1(L'LINE-1),LINE
         BR    LINK
*
NEWPAGE  CIO   1,SKIP
         BC    4,NEWPAGE
         AP    PAGE,=P'1'
         MVC   HPAGE,WHOLE
         ED    HPAGE,PAGE
         XIO   HEADING(PRINT),L'HEADING+L'HPAGE
         BC    4,*-6
         CIO   1,SPACE
         BC    4,*-4
         BR    INNER
*
RETURN   DS    H
CURRENT  DC    XL2'00'
PAGE     DC    PL2'0'
COUNT    DS    PL2
CENTS    DS    PL3
AMOUNT   DS    PL6
SUM      DC    PL6'0'
TOTAL    DC    PL6'0'
WHOLE    DC    X'40202120'
SMALL    DC    X'402021204B2020'
LARGE    DC    X'402020206B2020206B2021204B2020'
HEADING  DC    CL50'SALES BY BRANCH                               PAGE'
HPAGE    DS    CL4
*
BUFFER   DS    CL80
CARD     DS    0CL33
BRANCH   DS    CL2,C
ITEM     DS    CL20,C
QUANTITY DS    CL3,C
PRICE    DS    CL5
*
LINE     DS    0CL54
LBRANCH  DC    CL2' ',CL2' '
LITEM    DC    CL20' '
LCOUNT   DC    CL4' ',CL4' '
LPRICE   DC    CL7' '
LAMOUNT  DC    CL15' '
         END   BEGIN
