# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/iio/adc/ti,ads129x.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Texas Instruments ADS1294/6/8(R) and ADS1299 biopotential front ends

maintainers:
  - Bioinput maintainers <maintainers@users.noreply.bioinput.example>

description: |
  24-bit converters with four, six or eight simultaneously sampled differential
  inputs, for ECG, EMG and EEG. A node that follows mainline's ti,ads1298.yaml
  also follows this binding.

    https://www.ti.com/product/ADS1298
    https://www.ti.com/product/ADS1299

properties:
  compatible:
    enum:
      - ti,ads1294
      - ti,ads1294r
      - ti,ads1296
      - ti,ads1296r
      - ti,ads1298
      - ti,ads1298r
      - ti,ads1299
      - ti,ads1299-4
      - ti,ads1299-6

  reg:
    maxItems: 1

  label: true

  spi-cpha: true

  spi-max-frequency:
    maximum: 20000000

  interrupts:
    description: The DRDY pin, on its falling edge.
    maxItems: 1

  avdd-supply:
    description:
      The whole span from AVSS to AVDD, so 5 V for rails of +/-2.5 V.

  vref-supply:
    description:
      An external reference. Without it the internal one is used. That is 4.5 V
      on the ADS1299, and on the others 4 V if AVDD is at least 4.4 V, or else
      2.4 V.

  clocks:
    description:
      The clock on the CLK pin, with CLKSEL tied low. Without it the internal
      2.048 MHz oscillator is assumed, with CLKSEL tied high.
    maxItems: 1

  reset-gpios:
    description: The RESET pin, which is active low. Tie it high if it is not given.
    maxItems: 1

  powerdown-gpios:
    description: The PWDN pin, which is active low. Tie it high if it is not given.
    maxItems: 1

  start-gpios:
    description: The START pin, which is active high. Tie it low if it is not given.
    maxItems: 1

  ti,lead-off-current-nanoamp:
    description:
      The current that flows through the wearer to sense a detached electrode.
    default: 6

  ti,common-reference:
    type: boolean
    description: Measure every channel against the SRB1 pin instead of its own N pin.

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

patternProperties:
  '^channel@[0-7]$':
    type: object
    additionalProperties: false

    properties:
      reg:
        description: The input, counting from 0.
        items:
          - maximum: 7

      label: true

    required:
      - reg

required:
  - compatible
  - reg
  - interrupts
  - avdd-supply

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - if:
      properties:
        compatible:
          contains:
            pattern: '^ti,ads1299'
    then:
      properties:
        ti,lead-off-current-nanoamp:
          enum: [6, 24, 6000, 24000]
    else:
      properties:
        ti,lead-off-current-nanoamp:
          enum: [6, 12, 18, 24]
        ti,common-reference: false

  - if:
      properties:
        compatible:
          contains:
            enum: [ 'ti,ads1294', 'ti,ads1294r', 'ti,ads1299-4' ]
    then:
      patternProperties:
        '^channel@[4-7]$': false

  - if:
      properties:
        compatible:
          contains:
            enum: [ 'ti,ads1296', 'ti,ads1296r', 'ti,ads1299-6' ]
    then:
      patternProperties:
        '^channel@[67]$': false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/interrupt-controller/irq.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        adc@0 {
            compatible = "ti,ads1299";
            reg = <0>;
            #address-cells = <1>;
            #size-cells = <0>;
            spi-max-frequency = <2000000>;
            spi-cpha;
            avdd-supply = <&isolated_5v>;
            interrupt-parent = <&gpio>;
            interrupts = <25 IRQ_TYPE_EDGE_FALLING>;
            reset-gpios = <&gpio 23 GPIO_ACTIVE_LOW>;
            start-gpios = <&gpio 22 GPIO_ACTIVE_HIGH>;
            ti,common-reference;

            channel@0 {
                reg = <0>;
                label = "O1";
            };

            channel@1 {
                reg = <1>;
                label = "O2";
            };
        };
    };
...
