rtl/x_encoder_parity.v
rtl/x_encoder.v
rtl/x_decoder.v
