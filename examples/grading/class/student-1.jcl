//STUDENT1 JOB ,'AVERAGE',MSGCLASS=H
//STEP1    EXEC PGM=ASSIST
//SYSPRINT DD SYSOUT=*
//SYSIN    DD *
MAIN     CSECT
         USING MAIN,15
         LM    6,8,=F'0,0,0'
         XREAD BUFFER,80
LOOP     BC    4,ENDLOOP
         XDECI 2,BUFFER
         AR    7,2
         A     8,=F'1'
         XREAD BUFFER,80
         B     LOOP
ENDLOOP  XDECO 8,LINE+7
         XPRNT LINE,19
         C     8,=F'0'
         BE    EXIT
         DR    6,8
         MVC   LINE+1(6),=CL6'MEAN'
         XDECO 7,LINE+7
         XPRNT LINE,19
EXIT     BR    14
         LTORG
LINE     DC    CL19' SCORES'
BUFFER   DS    CL80
         END   MAIN
/*
//FT05F001 DD *
10
20
/*
//
