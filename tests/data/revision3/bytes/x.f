rtl/x_encoder.v
rtl/x_decoder.v
