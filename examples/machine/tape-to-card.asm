* Punches those records of a tape whose first byte is X'FF'. There is
* no operating system: the program brings its own small supervisor.
*
*   greenbar asm tape-to-card.asm --image tape-to-card.bin
*   greenbar machine tape-to-card.cnf --load tape-to-card.bin
*
* It ends in a wait at FFFFFF, or after an error at F0F0F0.
TAPECARD START 0
         USING TAPECARD,0
UNIT     EQU   12                  The device of a request
TAPE     EQU   X'180'
PUNCH    EQU   X'00D'
SVCOLD   EQU   X'20'
IOOLD    EQU   X'38'
STATUS   EQU   X'44'               The unit status, then the channel's
CAW      EQU   X'48'
         DC    X'00050000',A(NEXT) Starts in the problem state
         ORG   TAPECARD+X'60'
         DC    X'00040000',A(SVCCALL)
         DC    X'00020000',X'00F0F0F0'  A program interruption
         ORG   TAPECARD+X'78'
         DC    X'00040000',A(IOEND)
*
* The problem program. It may not start a device, so it asks by SVC 1.
*
         ORG   TAPECARD+X'500'
NEXT     LA    0,READCCW
         ST    0,CAW
         LA    UNIT,TAPE
         SVC   1
         CLI   RECORD,X'FF'        A key record?
         BNE   NEXT
         LA    0,PUNCHCCW
         ST    0,CAW
         LA    UNIT,PUNCH
         SVC   1
         B     NEXT
*
         ORG   TAPECARD+X'550'
READCCW  CCW   X'02',RECORD,X'20',80
PUNCHCCW CCW   X'01',RECORD,X'20',80
WAITPSW  DC    X'FE060000',A(RESUME)    Open to every channel
ENDPSW   DC    X'00020000',X'00FFFFFF'
ERRORPSW DC    X'00020000',X'00F0F0F0'
         ORG   TAPECARD+X'5A0'
RECORD   DS    CL80
*
* The supervisor call starts the device, and waits until it is done.
*
         ORG   TAPECARD+X'600'
SVCCALL  CLI   SVCOLD+3,1
         BNE   ERROR
         TIO   0(UNIT)
         BNZ   ERROR
         SIO   0(UNIT)
         BNZ   ERROR
         LPSW  WAITPSW
RESUME   LPSW  SVCOLD
ERROR    LPSW  ERRORPSW
*
* The I/O interruption. The tape gives channel end and device end
* together. The punch gives channel end when its buffer is full, and
* device end when the card is punched, so the wait goes on until then.
*
         ORG   TAPECARD+X'700'
IOEND    CH    UNIT,IOOLD+2        The device that was started?
         BNE   ERROR
         TM    STATUS,X'01'        Unit exception is the tape mark
         BO    FINISH
         TM    STATUS,X'F2'
         BNZ   ERROR
         CLI   STATUS+1,0
         BNE   ERROR
         TM    STATUS,X'04'        Device end?
         BZ    GOBACK
         NI    IOOLD+1,X'FD'       Turn off the wait bit
GOBACK   LPSW  IOOLD
FINISH   LPSW  ENDPSW
         END
