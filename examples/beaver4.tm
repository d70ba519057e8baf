# Of all machines with four states and two symbols, this halts the latest.
1RB1LB_1LA0LC_1RZ1LD_1RD0RA
