MEAN     CSECT
         USING MEAN,15
         LA    7,0
         LA    9,0
NEXT     XREAD IN,80
         BM    EOF
         XDECI 2,IN
         AR    7,2
         LA    9,1(9)
         B     NEXT
EOF      XDECO 9,N
         XPRNT OUT1,19
         LA    6,0
         DR    6,9
         XDECO 7,AVG
         XPRNT OUT2,19
         BR    14
IN       DS    CL80
OUT1     DC    C' SCORES'
N        DS    CL12
OUT2     DC    C' MEAN  '
AVG      DS    CL12
         END   MEAN
