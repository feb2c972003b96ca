* A loader on one card, for the System/360 Model 20. Program load reads
* it, and it reads the object deck that follows and starts the program
* at the entry point of the END card. It runs wherever it is put, and
* needs 160 bytes there.
*
* greenbar asm model20-loader.asm --parm INSTSET=20 --image loader.crd
*
LOADER   START 0
         BASR  15,0
         USING *,15
READ     XIO   CARD(X'12'),80      read a card
         BC    1,NOEND             not ready
         TIOB  *,X'10'             wait for it
         LH    14,CARD+6           its address
         CLC   CARD+1(3),END
         BER   14
         CLI   CARD+2,C'X'         TXT, and not ESD or RLD?
         BNE   READ
         LH    13,CARD+10          its count of bytes
         SH    13,ONE
         STH   13,CARD+10
         MVC   MOVE+1(1),CARD+11
MOVE     MVC   0(0,14),CARD+16
         B     READ
NOEND    HPR   X'001',0            put in the rest, and press start
         B     READ
ONE      DC    H'1'
END      DC    C'END'
         ORG   LOADER+80
CARD     EQU   *
         END
