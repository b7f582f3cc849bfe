groups:
  - name: setbve
    rules:
      - alert: SetbveStalled
        expr: sum without (phase) (rate(setbve_pairs_total[5m])) == 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: The run answers scrapes, but has evaluated no pair for ten minutes.

      - alert: SetbveCheckpointsFailing
        expr: increase(setbve_checkpoint_failures_total[5m]) > 0
        labels:
          severity: critical
        annotations:
          summary: New results exist only in memory. Make room on the disk before stopping the run.

      - alert: SetbveAtMemoryCap
        expr: setbve_memory_cap_reached == 1
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: New cells are being turned away. Resume with a higher --max-memory to keep them.

      - alert: SetbveScanFoundSuspects
        expr: setbve_scan_suspects > max_over_time(setbve_scan_suspects[1d] offset 15m)
        labels:
          severity: info
        annotations:
          summary: The scan has new suspects. Read them with setbve summary on its folder.

      - alert: SetbveScanSetsMostAside
        expr: >
          sum without (state) (setbve_scan_functions{state="set_aside"})
          > sum without (state) (setbve_scan_functions{state=~"explored|waiting"})
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: Most functions fail to load or misbehave. The scan's live page gives the reasons.
