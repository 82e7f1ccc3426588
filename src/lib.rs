//! A decision procedure for S2S and WS2S.
