"""A small file of each kind, to fill in. The values are made up."""

SAMPLES = {
    "cycle-log": """temperature_c,specimens,cycle,hours,failed
220,21,1,336,0
220,21,2,336,1
240,21,1,96,0
240,21,2,96,3
""",
    "bench-sheet": """Set at 220 °C
Specimen,1,2,3
Hours,336,336,336
1,P,P,P
2,P,F,
3,P,P,F
""",
    "life-table": """temperature_c,time_h,status
220,3192,failed
220,3360,censored
240,912,failed
240,1008,failed
""",
    "destructive-readings": """temperature_c,time_h,value
23,0,80.5
185,504,71.2
185,504,69.8
185,1008,58.4
""",
    "non-destructive-readings": """specimen,temperature_c,time_h,value
1,185,0,0
1,185,504,1.4
2,185,0,0
2,185,504,1.6
""",
    "fixed-voltage": """voltage_kv,time_h,status
10,2170,failed
10,3000,censored
12,346,failed
""",
    "rising-voltage": """specimen,voltage_kv,step_h
1,10,500
1,10.7,5.5
2,10,480
""",
}
