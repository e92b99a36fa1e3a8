# IMO MSC.1/Circ.1533. The speeds come from an unofficial transcription of its tables 3.4 and 3.5.
imo-passengers:
  mix:
    imo-female-young: 7
    imo-female-30-50: 7
    imo-female-old: 16
    imo-female-impaired-1: 10
    imo-female-impaired-2: 10
    imo-male-young: 7
    imo-male-30-50: 7
    imo-male-old: 16
    imo-male-impaired-1: 10
    imo-male-impaired-2: 10
imo-crew: {mix: {imo-female-young: 1, imo-male-young: 1}}
imo-female-young: {speed: {uniform: [0.93, 1.55]}, speed_down: {uniform: [0.56, 0.94]}, speed_up: {uniform: [0.47, 0.79]}}
imo-female-30-50: {speed: {uniform: [0.71, 1.19]}, speed_down: {uniform: [0.49, 0.81]}, speed_up: {uniform: [0.44, 0.74]}}
imo-female-old: {speed: {uniform: [0.56, 0.94]}, speed_down: {uniform: [0.45, 0.75]}, speed_up: {uniform: [0.37, 0.61]}}
imo-female-impaired-1: {speed: {uniform: [0.43, 0.71]}, speed_down: {uniform: [0.34, 0.56]}, speed_up: {uniform: [0.28, 0.46]}}
imo-female-impaired-2: {speed: {uniform: [0.37, 0.61]}, speed_down: {uniform: [0.29, 0.49]}, speed_up: {uniform: [0.23, 0.39]}}
imo-male-young: {speed: {uniform: [1.11, 1.85]}, speed_down: {uniform: [0.76, 1.26]}, speed_up: {uniform: [0.5, 0.84]}}
imo-male-30-50: {speed: {uniform: [0.97, 1.62]}, speed_down: {uniform: [0.64, 1.07]}, speed_up: {uniform: [0.47, 0.79]}}
imo-male-old: {speed: {uniform: [0.84, 1.4]}, speed_down: {uniform: [0.5, 0.84]}, speed_up: {uniform: [0.38, 0.64]}}
imo-male-impaired-1: {speed: {uniform: [0.64, 1.06]}, speed_down: {uniform: [0.38, 0.64]}, speed_up: {uniform: [0.29, 0.49]}}
imo-male-impaired-2: {speed: {uniform: [0.55, 0.91]}, speed_down: {uniform: [0.33, 0.55]}, speed_up: {uniform: [0.25, 0.41]}}

# RiMEA's standard population: age is normal, 50 ± 20, from 10 to 85. Speeds are readings of its curve at 20 to 70 years;
# we hold the first below 20, and continue the last slope above 70. Speeds on inside stairs are turned from plan to a slope of 32°.
rimea: {mix: {rimea-under-30: 14.5, rimea-30-50: 36.4, rimea-over-50: 49.1}}
rimea-under-30: {speed: {table: [[1.54, 0], [1.62, 0.676], [1.62, 1]]}, speed_down: 0.90, speed_up: 0.65}
rimea-30-50: {speed: {table: [[1.41, 0], [1.48, 0.561], [1.54, 1]]}, speed_down: 0.77, speed_up: 0.59}
rimea-over-50: {speed: {table: [[0.77, 0], [1.07, 0.258], [1.27, 0.584], [1.41, 1]]}, speed_down: 0.65, speed_up: 0.50}
