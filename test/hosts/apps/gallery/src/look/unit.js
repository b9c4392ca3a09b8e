export const unit = 3;
