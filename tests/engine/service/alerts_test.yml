rule_files:
  - ../../../deploy/alerts.yml

tests:
  - interval: 1m
    input_series:
      - {series: 'setbve_pairs_total{phase="sampler"}', values: 5+0x40}
      - {series: 'setbve_pairs_total{phase="explorer"}', values: 0+100x20 2000+0x19}
      - {series: setbve_checkpoint_failures_total, values: 0+0x20 1+2x19}
      - {series: setbve_memory_cap_reached, values: 0+0x20 1+0x19}
    alert_rule_test:
      - {eval_time: 20m, alertname: SetbveStalled}
      - {eval_time: 20m, alertname: SetbveCheckpointsFailing}
      - {eval_time: 20m, alertname: SetbveAtMemoryCap}
      - eval_time: 35m
        alertname: SetbveStalled
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: The run answers scrapes, but has evaluated no pair for ten minutes.
      - eval_time: 35m
        alertname: SetbveCheckpointsFailing
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: New results exist only in memory. Make room on the disk before stopping the run.
      - eval_time: 35m
        alertname: SetbveAtMemoryCap
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: New cells are being turned away. Resume with a higher --max-memory to keep them.
  - interval: 1m
    input_series:
      - {series: setbve_scan_suspects, values: 3+0x29 4+0x30}
      - {series: 'setbve_scan_functions{state="explored"}', values: 9+0x20 2+0x39}
      - {series: 'setbve_scan_functions{state="waiting"}', values: 0+0x60}
      - {series: 'setbve_scan_functions{state="set_aside"}', values: 1+0x20 8+0x39}
    alert_rule_test:
      - {eval_time: 20m, alertname: SetbveScanFoundSuspects}
      - {eval_time: 55m, alertname: SetbveScanFoundSuspects}
      - {eval_time: 20m, alertname: SetbveScanSetsMostAside}
      - eval_time: 35m
        alertname: SetbveScanFoundSuspects
        exp_alerts:
          - exp_labels: {severity: info}
            exp_annotations:
              summary: The scan has new suspects. Read them with setbve summary on its folder.
      - eval_time: 35m
        alertname: SetbveScanSetsMostAside
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Most functions fail to load or misbehave. The scan's live page gives the reasons.
